import { FormatError } from "../format-error.ts";
import { At, Form } from "./constants.ts";
import type { Cursor } from "./cursor.ts";
import type { Entry, Unit } from "./entries.ts";
import { MAX_LIST_ENTRIES } from "./limits.ts";

/** From `start` up to, and not including, `end`. */
export interface Range {
  start: number;
  end: number;
}

interface ListEntry extends Range {
  /** Empty in a list of ranges. */
  expression: Uint8Array;
}

const NOTHING = new Uint8Array();
const BASE_SELECTION = 0xffffffff;
const EVERYWHERE: Range = { start: 0, end: 2 ** 32 };

/** A linker leaves 0 or 1, or else -1 or -2, as the address of what it has discarded. */
export function isDiscarded(address: number): boolean {
  return address <= 1 || address >= 0xfffffffe;
}

export function covers(ranges: readonly Range[], address: number): boolean {
  return ranges.some(({ start, end }) => address >= start && address < end);
}

/** Where an entry's code lies. */
export function rangesOf(entry: Entry): Range[] {
  let ranges: Range[] = [];
  const start = entry.address(At.lowPc);
  if (entry.has(At.ranges)) {
    for (const range of listOf(entry, At.ranges, false)) {
      entry.unit.store.budget.spend("rows");
      ranges.push({ start: range.start, end: range.end });
    }
  } else if (start !== undefined) {
    ranges = [{ start, end: entry.address(At.highPc) ?? start + (entry.number(At.highPc) ?? 0) }];
  }
  return ranges.filter((range) => range.start < range.end && !isDiscarded(range.start));
}

/** The expression that an attribute gives for this address, whether it has one or a list. */
export function expressionAt(entry: Entry, name: number, address: number): Uint8Array | undefined {
  if (entry.number(name) === undefined) return entry.block(name);
  let fallback: Uint8Array | undefined;
  for (const { start, end, expression } of listOf(entry, name, true)) {
    if (end === EVERYWHERE.end && start === 0) fallback = expression;
    else if (address >= start && address < end) return expression;
  }
  return fallback;
}

function* listOf(entry: Entry, name: number, hasExpressions: boolean): Generator<ListEntry> {
  const { unit } = entry;
  const isModern = unit.version >= 5;
  const section = `.debug_${hasExpressions ? (isModern ? "loclists" : "loc") : isModern ? "rnglists" : "ranges"}`;
  let offset = entry.number(name) ?? -1;
  if (entry.form(name) === Form.loclistx || entry.form(name) === Form.rnglistx) {
    const table = unit.root.number(hasExpressions ? At.loclistsBase : At.rnglistsBase) ?? 0;
    offset = table + unit.indexedOffset(section, table, offset);
  }
  const cursor = unit.store.cursor(section, offset);
  let base = unit.root.address(At.lowPc) ?? 0;
  for (let count = 0; count < MAX_LIST_ENTRIES; count++) {
    const item = isModern ? modernItem(cursor, unit, base, hasExpressions) : oldItem(cursor, base);
    if (item === null) return;
    if (typeof item === "number") base = item;
    else if (!hasExpressions) yield { ...item, expression: NOTHING };
    else yield { ...item, expression: cursor.bytes(isModern ? cursor.uleb() : cursor.unsigned(2)) };
  }
  throw new FormatError(`a list in ${section} does not end`);
}

/** A range, a new base address, or null at the end of the list. */
type Item = Range | number | null;

function oldItem(cursor: Cursor, base: number): Item {
  const [start, end] = [cursor.unsigned(4), cursor.unsigned(4)];
  if (start === BASE_SELECTION) return end;
  return start === 0 && end === 0 ? null : { start: base + start, end: base + end };
}

function modernItem(cursor: Cursor, unit: Unit, base: number, isLocation: boolean): Item {
  const indexed = (): number => unit.indexedAddress(cursor.uleb());
  const withLength = (start: number): Range => ({ start, end: start + cursor.uleb() });
  const kind = cursor.u8();
  // Locations have one kind more, in the middle of the numbering.
  if (isLocation && kind === 5) return EVERYWHERE;
  switch (isLocation && kind > 5 ? kind - 1 : kind) {
    case 0:
      return null;
    case 1:
      return indexed();
    case 2:
      return { start: indexed(), end: indexed() };
    case 3:
      return withLength(indexed());
    case 4:
      return { start: base + cursor.uleb(), end: base + cursor.uleb() };
    case 5:
      return cursor.unsigned(4);
    case 6:
      return { start: cursor.unsigned(4), end: cursor.unsigned(4) };
    case 7:
      return withLength(cursor.unsigned(4));
    default:
      throw new FormatError(`a list has an entry of the unknown kind ${kind}`);
  }
}

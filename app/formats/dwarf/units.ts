import { FormatError } from "../format-error.ts";
import { Form } from "./constants.ts";
import type { Cursor } from "./cursor.ts";
import type { Attempt } from "./damage.ts";
import { type Abbreviation, Entry, type Store, Unit } from "./entries.ts";
import { narrowed, type RawValue, readForm } from "./forms.ts";
import { MAX_DEPTH } from "./limits.ts";

type Abbreviations = Map<number, Abbreviation>;

const UnitType = { compile: 1, type: 2, skeleton: 4 } as const;
const MAX_ATTRIBUTES = 256;

/** The compile units. One that is damaged keeps the entries before the damage. */
export function readUnits(store: Store, attempt: Attempt): Unit[] {
  const units: Unit[] = [];
  const tables = new Map<number, Abbreviations>();
  const abbreviationsAt = (offset: number): Abbreviations => {
    const table = tables.get(offset) ?? readAbbreviations(store, offset);
    tables.set(offset, table);
    return table;
  };

  function readUnit(cursor: Cursor, offset: number, isTypeSection: boolean): void {
    const version = cursor.unsigned(2);
    if (version < 2 || version > 5)
      throw new FormatError(`a unit is of DWARF version ${version}, not 2 to 5`);
    const kind = version === 5 ? cursor.u8() : isTypeSection ? UnitType.type : UnitType.compile;
    let addressBytes = version === 5 ? cursor.u8() : 0;
    const abbreviations = abbreviationsAt(cursor.offset());
    if (version < 5) addressBytes = cursor.u8();
    if (addressBytes !== 4) throw new FormatError(`a unit has addresses of ${addressBytes} bytes, not 4`);
    if (kind === UnitType.skeleton) cursor.skip(8);
    const type = kind === UnitType.type && {
      signature: narrowed(cursor.u64()),
      at: offset + cursor.offset(),
    };
    const entries = isTypeSection ? new Map<number, Entry>() : store.entries;
    const unit = new Unit(store, offset, version, addressBytes, cursor.offsetBytes, entries);
    attempt(() => readEntries(cursor, unit, abbreviations));
    const defined = type && entries.get(type.at);
    if (type && defined) store.typesBySignature.set(type.signature, defined);
    if (!type && unit.root) units.push(unit);
  }

  for (const section of [".debug_info", ".debug_types"].filter((name) => store.has(name))) {
    const cursor = store.cursor(section);
    attempt(() => {
      while (!cursor.isDone) {
        const offset = cursor.at;
        const table = cursor.table();
        store.budget.spend("entries", 10);
        if (!table.isDone) attempt(() => readUnit(table, offset, section === ".debug_types"));
      }
    });
  }
  return units;
}

function readAbbreviations(store: Store, offset: number): Abbreviations {
  const cursor = store.cursor(".debug_abbrev", offset);
  const table: Abbreviations = new Map();
  for (let code = cursor.uleb(); code !== 0; code = cursor.isDone ? 0 : cursor.uleb()) {
    store.budget.spend("entries");
    const [tag, hasChildren] = [cursor.uleb(), cursor.u8() !== 0];
    const abbreviation: Abbreviation = { tag, hasChildren, names: [], forms: [], implicit: [] };
    for (;;) {
      const [name, form] = [cursor.uleb(), cursor.uleb()];
      if (name === 0 && form === 0) break;
      store.budget.spend("attributes");
      if (abbreviation.names.push(name) > MAX_ATTRIBUTES)
        throw new FormatError("an abbreviation does not end");
      abbreviation.forms.push(form);
      abbreviation.implicit.push(form === Form.implicitConst ? cursor.sleb() : 0);
    }
    table.set(code, abbreviation);
  }
  return table;
}

function readEntries(cursor: Cursor, unit: Unit, abbreviations: Abbreviations): void {
  const { budget } = unit.store;
  const open: Entry[] = [];
  do {
    const offset = cursor.at;
    const code = cursor.uleb();
    if (code === 0) {
      open.pop();
      continue;
    }
    let abbreviation = abbreviations.get(code);
    if (!abbreviation) throw new FormatError("an entry has an abbreviation that is not defined");
    budget.spend("entries");
    budget.spend("attributes", abbreviation.forms.length);
    if (abbreviation.forms.includes(Form.indirect))
      abbreviation = { ...abbreviation, forms: [...abbreviation.forms] };
    const { forms, implicit } = abbreviation;
    const values = forms.map((form, index): RawValue => {
      if (form === Form.indirect) forms[index] = cursor.uleb();
      return form === Form.implicitConst ? implicit[index] : readForm(cursor, forms[index], unit);
    });
    const parent = open.at(-1) ?? null;
    const entry = new Entry(unit, parent, abbreviation, values);
    unit.entries.set(offset, entry);
    if (parent) parent.children.push(entry);
    else unit.root = entry;
    if (abbreviation.hasChildren && open.push(entry) > MAX_DEPTH)
      throw new FormatError(`entries are nested deeper than the limit of ${MAX_DEPTH}`);
  } while (open.length > 0 && !cursor.isDone);
}

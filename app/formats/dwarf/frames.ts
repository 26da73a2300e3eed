import { hex } from "../../machine/format.ts";
import { FormatError } from "../format-error.ts";
import type { Cursor } from "./cursor.ts";
import type { Attempt } from "./damage.ts";
import type { Store } from "./entries.ts";
import { MAX_DEPTH } from "./limits.ts";
import { isDiscarded, type Range } from "./lists.ts";

/** How to find what a register held in the caller. Offsets are from the canonical frame address (CFA). */
export type Rule =
  | { kind: "undefined" }
  | { kind: "savedAt" | "is"; offset: number }
  | { kind: "register"; register: number }
  | { kind: "savedAtExpression" | "isExpression"; code: Uint8Array };

export interface FrameRules {
  /** The caller's stack pointer. */
  cfa: { register: number; offset: number } | Uint8Array;
  /** A register without a rule still holds the caller's value. */
  registers: Map<number, Rule>;
  returnRegister: number;
}

/** What the functions of one unit share. */
interface Common {
  codeFactor: number;
  dataFactor: number;
  returnRegister: number;
  pointerEncoding: number;
  hasAugmentation: boolean;
  instructions: Cursor;
}

/** The call frame information of one function. */
export interface FrameDescription extends Range {
  common: Common;
  instructions: Cursor;
}

const PC_RELATIVE = 0x10;
const MAX_REGISTER = 255;

/** Those of .debug_frame, and of .eh_frame, which the compiler writes instead for C++. */
export function readFrames(store: Store, attempt: Attempt): FrameDescription[] {
  const found: FrameDescription[] = [];
  for (const section of [".debug_frame", ".eh_frame"].filter((name) => store.has(name))) {
    const isEh = section === ".eh_frame";
    const commons = new Map<number, Common>();
    const pointer = (cursor: Cursor, encoding: number): number => {
      const base = (encoding & 0x70) === PC_RELATIVE ? store.sections.ehFrameAddress + cursor.at : 0;
      if (![0, 3, 11].includes(encoding & 15))
        throw new FormatError("a frame's pointers are not 4 bytes long");
      return (base + cursor.unsigned(4)) >>> 0;
    };
    const readOne = (table: Cursor): void => {
      const idAt = table.at;
      const id = table.offset();
      if (isEh ? id === 0 : id >= 0xffffffff) return;
      const commonAt = isEh ? idAt - id : id;
      const common = commons.get(commonAt) ?? readCommon(store.cursor(section, commonAt).table());
      commons.set(commonAt, common);
      const start = pointer(table, common.pointerEncoding);
      const end = start + table.unsigned(4);
      if (common.hasAugmentation) table.skip(table.uleb());
      if (!isDiscarded(start)) found.push({ start, end, common, instructions: table });
    };
    const cursor = store.cursor(section);
    attempt(() => {
      while (!cursor.isDone) {
        const table = cursor.table();
        store.budget.spend("rows");
        if (!table.isDone) attempt(() => readOne(table));
      }
    });
  }
  return found;
}

function readCommon(cursor: Cursor): Common {
  cursor.offset();
  const version = cursor.u8();
  const augmentation = cursor.string();
  const hasAugmentation = augmentation.startsWith("z");
  if (![1, 3, 4].includes(version) || (augmentation !== "" && !hasAugmentation))
    throw new FormatError("a frame's description is of an unknown version");
  if (version === 4) cursor.skip(2);
  const [codeFactor, dataFactor] = [cursor.uleb(), cursor.sleb()];
  const returnRegister = version === 1 ? cursor.u8() : cursor.uleb();
  let pointerEncoding = 0;
  const data = cursor.part(hasAugmentation ? cursor.uleb() : 0);
  for (const letter of augmentation) {
    if (letter === "R") pointerEncoding = data.u8();
    // The encoding of a language's own data; and that of its handler, with the handler.
    else if (letter === "L" || letter === "P") data.skip(letter === "L" ? 1 : 5);
  }
  return { codeFactor, dataFactor, returnRegister, pointerEncoding, hasAugmentation, instructions: cursor };
}

/** The rules that hold before the instruction at this address runs. Throws a `FormatError` if they are damaged. */
export function rulesAt({ start, common, instructions }: FrameDescription, address: number): FrameRules {
  const { codeFactor, dataFactor, returnRegister } = common;
  let rules: FrameRules = { cfa: { register: 0, offset: 0 }, registers: new Map(), returnRegister };
  let initial = new Map<number, Rule>();
  let reached = start;
  const remembered: FrameRules[] = [];

  const set = (register: number, rule: Rule | undefined): void => {
    if (register > MAX_REGISTER) throw new FormatError("a frame's description names an impossible register");
    if (rule) rules.registers.set(register, rule);
    else rules.registers.delete(register);
  };
  const restore = (register: number): void => set(register, initial.get(register));
  const changeCfa = (change: { register?: number; offset?: number }): void => {
    rules.cfa = { register: 0, offset: 0, ...(!(rules.cfa instanceof Uint8Array) && rules.cfa), ...change };
  };

  function step(cursor: Cursor): void {
    const op = cursor.u8();
    const block = (): Uint8Array => cursor.bytes(cursor.uleb());
    const factored = (isSigned: boolean): number => (isSigned ? cursor.sleb() : cursor.uleb()) * dataFactor;
    if (op >> 6 === 1) reached += (op & 63) * codeFactor;
    else if (op >> 6 === 2) set(op & 63, { kind: "savedAt", offset: factored(false) });
    else if (op >> 6 === 3) restore(op & 63);
    else if (op === 0x01) reached = cursor.unsigned(4);
    else if (op >= 0x02 && op <= 0x04) reached += cursor.unsigned(1 << (op - 2)) * codeFactor;
    else if (op === 0x05 || op === 0x11)
      set(cursor.uleb(), { kind: "savedAt", offset: factored(op === 0x11) });
    else if (op === 0x14 || op === 0x15) set(cursor.uleb(), { kind: "is", offset: factored(op === 0x15) });
    else if (op === 0x06) restore(cursor.uleb());
    else if (op === 0x07) set(cursor.uleb(), { kind: "undefined" });
    else if (op === 0x08) set(cursor.uleb(), undefined);
    else if (op === 0x09) set(cursor.uleb(), { kind: "register", register: cursor.uleb() });
    else if (op === 0x0a && remembered.length < MAX_DEPTH)
      remembered.push({ ...rules, registers: new Map(rules.registers) });
    else if (op === 0x0b && remembered.length > 0) rules = remembered.pop() as FrameRules;
    else if (op === 0x0c) changeCfa({ register: cursor.uleb(), offset: cursor.uleb() });
    else if (op === 0x12) changeCfa({ register: cursor.uleb(), offset: factored(true) });
    else if (op === 0x0d) changeCfa({ register: cursor.uleb() });
    else if (op === 0x0e) changeCfa({ offset: cursor.uleb() });
    else if (op === 0x13) changeCfa({ offset: factored(true) });
    else if (op === 0x0f) rules.cfa = block();
    else if (op === 0x10) set(cursor.uleb(), { kind: "savedAtExpression", code: block() });
    else if (op === 0x16) set(cursor.uleb(), { kind: "isExpression", code: block() });
    // GNU_args_size
    else if (op === 0x2e) cursor.uleb();
    else if (op !== 0)
      throw new FormatError(`a frame's description has the impossible operation ${hex(op, 2)}h`);
  }

  for (const cursor = common.instructions.copy(); !cursor.isDone; ) step(cursor);
  initial = new Map(rules.registers);
  for (const cursor = instructions.copy(); !cursor.isDone && reached <= address; ) step(cursor);
  return rules;
}

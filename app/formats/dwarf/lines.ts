import { hex } from "../../machine/format.ts";
import { FormatError } from "../format-error.ts";
import { At } from "./constants.ts";
import type { Cursor } from "./cursor.ts";
import type { SourceFile, Unit } from "./entries.ts";
import { readForm } from "./forms.ts";
import { isDiscarded } from "./lists.ts";
import type { SourceFiles } from "./source-files.ts";

/** The code from `address` up to `end` is of this line. Optimised code has many rows with no code of their own. */
export interface LineRow {
  address: number;
  end: number;
  file: SourceFile;
  /** 0 for code that is of no line. */
  line: number;
  /** In bytes from 1, or 0 if unknown. */
  column: number;
  /** The compiler recommends it as a place to stop. */
  isStatement: boolean;
  endsPrologue: boolean;
}

interface Header {
  step: number;
  startsAsStatement: boolean;
  lineBase: number;
  lineRange: number;
  /** For each standard opcode, from 1. */
  operandCounts: Uint8Array;
}

interface Named {
  name: string;
  folder: number;
  md5: string | null;
}

const Content = { path: 1, folder: 2, md5: 5 } as const;
const Op = {
  extended: 0,
  copy: 1,
  advancePc: 2,
  advanceLine: 3,
  setFile: 4,
  setColumn: 5,
  negateStatement: 6,
  constAddPc: 8,
  fixedAdvancePc: 9,
  setPrologueEnd: 10,
} as const;
const Extended = { endSequence: 1, setAddress: 2 } as const;

/** Sets the unit's files, and adds its rows a whole sequence at a time, so that damage spares those before it. */
export function readLines(unit: Unit, offset: number, files: SourceFiles, rows: LineRow[]): void {
  const cursor = unit.store.cursor(".debug_line", offset).table();
  const version = cursor.unsigned(2);
  if (version < 2 || version > 5) throw new FormatError(`a line table is of version ${version}, not 2 to 5`);
  if (version === 5) cursor.skip(2);
  const head = cursor.part(cursor.offset());
  const step = head.u8();
  if (version >= 4) head.skip(1);
  const [startsAsStatement, lineBase, lineRange] = [head.u8() !== 0, head.signed(1), head.u8()];
  if (lineRange === 0) throw new FormatError("a line table has a line range of 0");
  const operandCounts = head.bytes(head.u8() - 1);

  const compiledIn = unit.root.text(At.compDir) ?? "";
  const folders = version === 5 ? describedList(head, unit) : [null, ...plainList(head, unit, false)];
  const named = version === 5 ? describedList(head, unit) : [null, ...plainList(head, unit, true)];
  unit.files = named.map((file) => {
    if (!file) return undefined;
    const folder = file.folder === 0 && compiledIn !== "" ? "" : (folders[file.folder]?.name ?? "");
    unit.store.budget.spend("names", compiledIn.length + folder.length + file.name.length);
    return files.add(compiledIn, folder, file.name, file.md5);
  });
  run(cursor, { step, startsAsStatement, lineBase, lineRange, operandCounts }, unit, rows);
}

/** Before version 5. */
function plainList(cursor: Cursor, unit: Unit, ofFiles: boolean): Named[] {
  const list: Named[] = [];
  for (let name = cursor.string(); name !== ""; name = cursor.string()) {
    unit.store.budget.spend("rows");
    const [folder] = ofFiles ? [cursor.uleb(), cursor.uleb(), cursor.uleb()] : [0];
    list.push({ name, folder, md5: null });
  }
  return list;
}

function describedList(cursor: Cursor, unit: Unit): Named[] {
  const columns = Array.from({ length: cursor.u8() }, () => [cursor.uleb(), cursor.uleb()]);
  const length = cursor.uleb();
  if (length > cursor.end - cursor.at) throw new FormatError("a line table lists more files than it holds");
  unit.store.budget.spend("rows", length);
  unit.store.budget.spend("attributes", length * columns.length);
  return Array.from({ length }, () => {
    const item: Named = { name: "", folder: 0, md5: null };
    for (const [content, form] of columns) {
      const value = readForm(cursor, form, unit);
      if (content === Content.path) item.name = unit.text(form, value) ?? "";
      else if (content === Content.folder) item.folder = Number(value);
      else if (content === Content.md5 && value instanceof Uint8Array && value.length === 16)
        item.md5 = Array.from(value, (byte) => hex(byte, 2).toLowerCase()).join("");
    }
    return item;
  });
}

function run(cursor: Cursor, header: Header, unit: Unit, rows: LineRow[]): void {
  const { step, lineBase, lineRange, operandCounts } = header;
  const firstSpecial = operandCounts.length + 1;
  const fresh = { address: 0, file: 1, line: 1, column: 0, isStatement: header.startsAsStatement };
  let state = { ...fresh };
  let endsPrologue = false;
  let sequence: LineRow[] = [];

  const closeRow = (): void => {
    const last = sequence.at(-1);
    if (last && state.address < last.address) throw new FormatError("a line table's addresses go backwards");
    if (last) last.end = state.address;
  };
  const addRow = (): void => {
    const { address, line, column, isStatement } = state;
    const file = unit.files[state.file];
    if (!file) throw new FormatError("a line table names a file that it does not list");
    if (line < 0 || line >= 2 ** 31) throw new FormatError("a line table has an impossible line number");
    unit.store.budget.spend("rows");
    closeRow();
    sequence.push({ address, end: address, file, line, column, isStatement, endsPrologue });
    endsPrologue = false;
  };
  const endSequence = (): void => {
    closeRow();
    if (sequence.length > 0 && !isDiscarded(sequence[0].address) && state.address <= 2 ** 32)
      for (const row of sequence) if (row.address < state.address) rows.push(row);
    sequence = [];
    state = { ...fresh };
  };

  // Several units may point into one table, so even the opcodes that add no row are paid for.
  unit.store.budget.spend("attributes", (cursor.end - cursor.at) >> 2);
  while (!cursor.isDone) {
    const opcode = cursor.u8();
    if (opcode >= firstSpecial) {
      state.address += Math.floor((opcode - firstSpecial) / lineRange) * step;
      state.line += lineBase + ((opcode - firstSpecial) % lineRange);
      addRow();
    } else if (opcode === Op.extended) {
      const operands = cursor.part(cursor.uleb());
      const extended = operands.u8();
      if (extended === Extended.endSequence) endSequence();
      else if (extended === Extended.setAddress) state.address = operands.unsigned(4);
    } else if (opcode === Op.copy) addRow();
    else if (opcode === Op.advancePc) state.address += cursor.uleb() * step;
    else if (opcode === Op.advanceLine) state.line += cursor.sleb();
    else if (opcode === Op.setFile) state.file = cursor.uleb();
    else if (opcode === Op.setColumn) state.column = cursor.uleb();
    else if (opcode === Op.negateStatement) state.isStatement = !state.isStatement;
    else if (opcode === Op.constAddPc) state.address += Math.floor((255 - firstSpecial) / lineRange) * step;
    else if (opcode === Op.fixedAdvancePc) state.address += cursor.unsigned(2);
    else if (opcode === Op.setPrologueEnd) endsPrologue = true;
    else for (let i = 0; i < operandCounts[opcode - 1]; i++) cursor.uleb();
  }
}

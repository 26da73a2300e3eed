import { count } from "../../machine/format.ts";
import { Fault, quote } from "../diagnostics.ts";
import { parsingOnce, type TextFile } from "../files.ts";
import { LIMITS } from "../limits.ts";
import { encodingNamed, parseTable, shiftJis, type TextTable } from "./encodings.ts";
import { aliased, type Handler, type Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { floatBits, type Known } from "./values.ts";

/** All are worked out before any is stored, so `.` is the statement's own address in each. */
function valuesOf(operands: Operands): Known[] {
  operands.expect(1, Number.POSITIVE_INFINITY);
  return Array.from({ length: operands.length }, (_, index) => operands.value(index) ?? 0n);
}

function store({ outputs }: Pass, items: readonly bigint[], size: number): void {
  const bytes = new Uint8Array(items.length * size);
  for (const [index, item] of items.entries()) {
    for (let byte = 0; byte < size; byte++)
      bytes[index * size + byte] = Number((item >> BigInt(8 * byte)) & 0xffn);
  }
  outputs.write(bytes);
}

function integers(size: number, terminated = false): Handler {
  return (pass, operands) => {
    const items = valuesOf(operands).flatMap((value, index) => {
      if (typeof value === "bigint") return value;
      if (typeof value === "number") {
        if (size >= 4) return floatBits(value, size);
        throw new Fault(
          `a float does not go into ${count(size, "byte")}; use int() or round()`,
          operands.span(index),
        );
      }
      const [other] = /\P{ASCII}/u.exec(value) ?? [];
      if (other)
        throw new Fault(
          `${quote(other)} is not ASCII; use '.sjis', or '.string' with a table`,
          operands.span(index),
        );
      return Array.from(value, (character) => BigInt(character.charCodeAt(0)));
    });
    store(pass, terminated ? [...items, 0n] : items, size);
  };
}

/** Under `.nocash on`, these store half as much. */
function halvable(size: number): Handler {
  return (pass, operands) => {
    if (pass.switches.nocash && size === 2)
      throw new Fault(`under '.nocash on', 16 bits are stored with '.dw'`);
    integers(pass.switches.nocash ? size / 2 : size)(pass, operands);
  };
}

function floats(size: number): Handler {
  return (pass, operands) => {
    const items = valuesOf(operands).map((value, index) => {
      if (typeof value === "string") throw new Fault("expected a number, not a string", operands.span(index));
      return floatBits(Number(value), size);
    });
    store(pass, items, size);
  };
}

function encoded(tableOf: (pass: Pass) => TextTable, terminated: boolean): Handler {
  return (pass, operands) => {
    const table = tableOf(pass);
    const bytes = valuesOf(operands).flatMap((value, index) => {
      if (typeof value === "string")
        return table.encode(value, (characters) => pass.budget.spend(0, characters));
      return Number((operands.asInteger(index, value) ?? 0n) & 0xffn);
    });
    pass.outputs.write(bytes);
    if (terminated) pass.outputs.write(table.terminator);
  };
}

function loadedTable({ table }: Pass): TextTable {
  if (table) return table;
  throw new Fault("this needs a '.loadtable' before it; plain text is stored with '.ascii' or '.asciiz'");
}

/** The file that the operands name, as `"file"[, "encoding"]`. */
export function textOperand({ files, origin }: Pass, operands: Operands): TextFile {
  operands.expect(1, 2, '"file", "encoding"');
  const encoding = operands.length > 1 ? encodingNamed(operands.string(1)) : undefined;
  return files.text(operands.string(0), origin, operands.span(0), encoding);
}

const tableIn = parsingOnce(({ path, text }) => parseTable(path, text));

const includeBinary: Handler = (pass, operands) => {
  operands.expect(1, 3, '"file", start, size');
  const bytes = pass.files.bytes(operands.string(0), pass.origin, operands.span(0));
  const start = operands.length > 1 ? (operands.within(1, 0, bytes.length) ?? 0) : 0;
  const left = bytes.length - start;
  const size = operands.length > 2 ? (operands.within(2, 0, Number.MAX_SAFE_INTEGER) ?? 0) : left;
  if (size > left) pass.warn(`the file has only ${count(left, "byte")} from there on`, operands.span(2));
  pass.outputs.write(bytes.subarray(start, start + size));
};

export const DATA_DIRECTIVES = aliased({
  ".byte .db .dcb .d8 .ascii db dcb": integers(1),
  ".asciiz": integers(1, true),
  ".halfword .hword .dcw .d16 dcw": integers(2),
  ".word .dcd .d32 dcd": integers(4),
  ".doubleword .dword .dcq .d64 dcq": integers(8),
  ".dh dh": halvable(2),
  ".dw dw": halvable(4),
  ".dd dd": halvable(8),
  ".float": floats(4),
  ".double": floats(8),
  ".string .str": encoded(loadedTable, true),
  ".stringn .strn": encoded(loadedTable, false),
  ".sjis": encoded(shiftJis, true),
  ".sjisn": encoded(shiftJis, false),
  ".loadtable .table": (pass, operands) => {
    pass.table = tableIn(textOperand(pass, operands));
  },
  ".incbin .import": includeBinary,
  ".fill defs": ({ outputs }, operands) => {
    operands.expect(1, 2, "length, value");
    outputs.write([operands.fill(1)], operands.within(0, 0, LIMITS.imageSize) ?? 0);
  },
});

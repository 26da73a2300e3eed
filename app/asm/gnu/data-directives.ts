import { Fault, formatValue, quote } from "../diagnostics.ts";
import type { Directive, Operands } from "./operands.ts";
import type { Pass } from "./pass.ts";
import { bytesOf } from "./tokens.ts";

const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

export function littleEndian(n: bigint, size: number): Uint8Array {
  scratch.setBigInt64(0, n, true);
  return scratchBytes.slice(0, size);
}

/** An operand as `size` bytes. A value that loses bits is an error. */
export function integerBytes(pass: Pass, operands: Operands, index: number, size: number): Uint8Array {
  const { n } = operands.value(index);
  const lost = n >> BigInt(8 * size);
  if (lost !== 0n && lost !== -1n)
    pass.error(`${formatValue(n)} does not fit in ${8 * size} bits`, operands.span(index));
  return littleEndian(n, size);
}

function floatBytes(_: Pass, operands: Operands, index: number, size: number): Uint8Array {
  const text = operands.text(index);
  const value = text ? Number(text.replace(/^0[fd]/i, "")) : Number.NaN;
  if (Number.isNaN(value)) throw new Fault(`${quote(text)} is not a number`, operands.span(index));
  if (size === 4) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return scratchBytes.slice(0, size);
}

function numbers(size: number, aligned: boolean, encode = integerBytes): Directive {
  return (pass, operands) => {
    const { image } = pass;
    if (aligned && pass.autoAlign) image.padBeforeLabels(image.gapTo(size));
    for (let index = 0; index < operands.length; index++) image.write(encode(pass, operands, index, size));
  };
}

/** DWARF's numbers of seven bits a byte, the lowest first. */
function leb128(signed: boolean): Directive {
  return ({ image }, operands) => {
    for (let index = 0; index < operands.length; index++) {
      const { n } = operands.value(index);
      const bytes: number[] = [];
      for (let rest = signed ? n : BigInt.asUintN(64, n), more = true; more; rest >>= 7n) {
        more = signed ? rest < -64n || rest > 63n : rest > 127n;
        bytes.push(Number(rest & 0x7fn) | (more ? 0x80 : 0));
      }
      image.write(bytes);
    }
  };
}

function strings(terminated: boolean): Directive {
  return ({ image }, operands) => {
    for (let index = 0; index < operands.length; index++) {
      for (const token of operands.tokens(index)) image.write(bytesOf(token));
      if (terminated) image.reserve(1);
    }
  };
}

/** A count of things. The image refuses one that is too large. */
export function amount(pass: Pass, operands: Operands, index: number): number {
  const { n } = operands.value(index);
  if (n >= 0n) return Number(n);
  pass.error(`this count is negative: ${formatValue(n)}`, operands.span(index));
  return 0;
}

export function fillBytes(pass: Pass, operands: Operands, index: number, size = 1): Uint8Array {
  return operands.has(index) ? integerBytes(pass, operands, index, size) : new Uint8Array(size);
}

const space: Directive = (pass, operands) => {
  operands.expect(1, 2, "size, fill");
  pass.image.write(fillBytes(pass, operands, 1), amount(pass, operands, 0));
};

const fill: Directive = (pass, operands) => {
  operands.expect(1, 3, "count, size, value");
  const size = operands.has(1) ? operands.within(1, 0, 8) : 1;
  // GNU as takes only the value's low four bytes.
  const value = operands.has(2) ? BigInt.asUintN(32, operands.value(2).n) : 0n;
  pass.image.write(littleEndian(value, size), amount(pass, operands, 0) * size);
};

const includeBinary: Directive = (pass, operands) => {
  operands.expect(1, 3, '"file", skip, count');
  const bytes = pass.files.bytes(operands.string(0), pass.statement.file, operands.span(0));
  const skip = operands.has(1) ? operands.within(1, 0, bytes.length) : 0;
  const end = operands.has(2) ? skip + operands.within(2, 0, bytes.length - skip) : bytes.length;
  pass.image.write(bytes.subarray(skip, end));
};

const DIRECTIVES: Readonly<Record<string, Directive>> = {
  ".byte": numbers(1, false),
  ".half": numbers(2, true),
  ".hword": numbers(2, true),
  ".short": numbers(2, true),
  ".word": numbers(4, true),
  ".int": numbers(4, true),
  ".long": numbers(4, true),
  ".dword": numbers(8, true),
  ".quad": numbers(8, true),
  ".2byte": numbers(2, false),
  ".4byte": numbers(4, false),
  ".8byte": numbers(8, false),
  ".float": numbers(4, true, floatBytes),
  ".single": numbers(4, true, floatBytes),
  ".double": numbers(8, true, floatBytes),
  ".uleb128": leb128(false),
  ".sleb128": leb128(true),
  ".ascii": strings(false),
  ".asciz": strings(true),
  ".asciiz": strings(true),
  ".string": strings(true),
  ".space": space,
  ".skip": space,
  ".zero": space,
  ".fill": fill,
  ".incbin": includeBinary,
};

/** Debugging data is not even worked out, as it names things that only GNU as's line tables define. */
export const DATA_DIRECTIVES = Object.fromEntries(
  Object.entries(DIRECTIVES).map(([name, store]): [string, Directive] => [
    name,
    (pass, operands) => {
      if (!pass.image.section.dropped) store(pass, operands);
    },
  ]),
);

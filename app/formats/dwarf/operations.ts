/** The arithmetic of DWARF expressions, by opcode. */

export interface OperandType {
  size: number;
  /** A generic value is as wide as an address. It is signed to divide and compare, and otherwise not. */
  kind: "generic" | "signed" | "unsigned" | "float";
}

export interface Operand {
  /** Never negative. */
  bits: bigint;
  type: OperandType;
}

export const GENERIC: OperandType = { size: 4, kind: "generic" };

const Op = {
  abs: 0x19,
  and: 0x1a,
  div: 0x1b,
  minus: 0x1c,
  mod: 0x1d,
  mul: 0x1e,
  neg: 0x1f,
  not: 0x20,
  or: 0x21,
  plus: 0x22,
  shl: 0x24,
  shr: 0x25,
  shra: 0x26,
  xor: 0x27,
  eq: 0x29,
  ge: 0x2a,
  gt: 0x2b,
  le: 0x2c,
  lt: 0x2d,
  ne: 0x2e,
} as const;

const scratch = new DataView(new ArrayBuffer(8));

export function operand(value: bigint, type: OperandType): Operand {
  return { bits: BigInt.asUintN(8 * type.size, value), type };
}

/** Of 4 or 8 bytes. */
export function floatOf(bits: bigint, size: number): number {
  scratch.setBigUint64(0, bits, true);
  return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

function fromFloat(value: number, type: OperandType): Operand {
  if (type.size === 4) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return operand(scratch.getBigUint64(0, true), type);
}

function signedOf({ bits, type }: Operand): bigint {
  return type.kind === "unsigned" ? bits : BigInt.asIntN(8 * type.size, bits);
}

function numberOf(value: Operand): number | bigint {
  return value.type.kind === "float" ? floatOf(value.bits, value.type.size) : signedOf(value);
}

/** Undefined for a float that no integer stands for. */
export function convert(from: Operand, to: OperandType): Operand | undefined {
  const value = from.type.kind === "generic" ? from.bits : numberOf(from);
  if (to.kind === "float") return fromFloat(Number(value), to);
  if (typeof value === "bigint") return operand(value, to);
  return Number.isFinite(value) ? operand(BigInt(Math.trunc(value)), to) : undefined;
}

/** Undefined for a division by zero. */
type Binary = (a: Operand, b: Operand) => Operand | undefined;

function arithmetic(
  ofIntegers: (a: bigint, b: bigint) => bigint | undefined,
  ofFloats?: (a: number, b: number) => number,
): Binary {
  return (a, b) => {
    if (a.type.kind === "float" && ofFloats)
      return fromFloat(ofFloats(Number(numberOf(a)), Number(numberOf(b))), a.type);
    const result = ofIntegers(signedOf(a), signedOf(b));
    return result === undefined ? undefined : operand(result, a.type);
  };
}

function comparison(holds: (a: number | bigint, b: number | bigint) => boolean): Binary {
  return (a, b) => operand(BigInt(holds(numberOf(a), numberOf(b))), GENERIC);
}

function shift(apply: (a: Operand, places: bigint) => bigint): Binary {
  return (a, { bits }) => operand(apply(a, bits > 128n ? 128n : bits), a.type);
}

function negated(a: Operand): Operand {
  return a.type.kind === "float" ? fromFloat(-Number(numberOf(a)), a.type) : operand(-a.bits, a.type);
}

export const UNARY: Readonly<Record<number, (a: Operand) => Operand>> = {
  [Op.abs]: (a) => (numberOf(a) < 0 ? negated(a) : a),
  [Op.neg]: negated,
  [Op.not]: (a) => operand(~a.bits, a.type),
};

export const BINARY: Readonly<Record<number, Binary>> = {
  [Op.and]: arithmetic((a, b) => a & b),
  [Op.div]: arithmetic(
    (a, b) => (b === 0n ? undefined : a / b),
    (a, b) => a / b,
  ),
  [Op.minus]: arithmetic(
    (a, b) => a - b,
    (a, b) => a - b,
  ),
  [Op.mod]: (a, b) => {
    if (b.bits === 0n) return undefined;
    return operand(a.type.kind === "signed" ? signedOf(a) % signedOf(b) : a.bits % b.bits, a.type);
  },
  [Op.mul]: arithmetic(
    (a, b) => a * b,
    (a, b) => a * b,
  ),
  [Op.or]: arithmetic((a, b) => a | b),
  [Op.plus]: arithmetic(
    (a, b) => a + b,
    (a, b) => a + b,
  ),
  [Op.shl]: shift((a, places) => a.bits << places),
  [Op.shr]: shift((a, places) => a.bits >> places),
  [Op.shra]: shift((a, places) => BigInt.asIntN(8 * a.type.size, a.bits) >> places),
  [Op.xor]: arithmetic((a, b) => a ^ b),
  [Op.eq]: comparison((a, b) => a >= b && a <= b),
  [Op.ge]: comparison((a, b) => a >= b),
  [Op.gt]: comparison((a, b) => a > b),
  [Op.le]: comparison((a, b) => a <= b),
  [Op.lt]: comparison((a, b) => a < b),
  [Op.ne]: comparison((a, b) => !(a >= b && a <= b)),
};

import { hex } from "../../machine/format.ts";
import { FormatError } from "../format-error.ts";
import { At, Encoding } from "./constants.ts";
import { Cursor } from "./cursor.ts";
import type { Entry, Unit } from "./entries.ts";
import { MAX_EXPRESSION_STEPS } from "./limits.ts";
import { BINARY, convert, GENERIC, type Operand, type OperandType, operand, UNARY } from "./operations.ts";

/** Where some bits of a value are. */
export type Source =
  | { kind: "memory"; address: number }
  | { kind: "register"; register: number }
  | { kind: "constant"; bytes: Uint8Array }
  /** A pointer that was optimised away, to a variable that was not. */
  | { kind: "pointer"; to: Entry; offset: number }
  | { kind: "absent" };

export interface Piece {
  source: Source;
  /** Into the source. */
  bitOffset: number;
  /** Infinite for the one piece of a value that is not split. */
  bits: number;
}

/** The frame in which an expression is worked out. Each gives undefined for what is no longer to be had. */
export interface Surroundings {
  register(number: number): number | undefined;
  byte(address: number): number | undefined;
  cfa(): number | undefined;
  frameBase(): number | undefined;
  /** What a register held, or what was passed for a parameter, as the function was entered. */
  passed(what: number | Entry): number | undefined;
  valueOf(variable: Entry): number | undefined;
}

const ABSENT: Source = { kind: "absent" };
const MAX_PIECES = 1024;

/** A value that the expression needs is gone. */
class Gone extends Error {}
const GONE = new Gone();

function needed<T>(value: T | undefined): T {
  if (value === undefined) throw GONE;
  return value;
}

export function whole(source: Source): Piece[] {
  return [{ source, bitOffset: 0, bits: Number.POSITIVE_INFINITY }];
}

export function bytesOf(value: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, i) => Number(BigInt.asUintN(8, value >> BigInt(8 * i))));
}

export function integerOf(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

/** The register that an expression names, if it does nothing else. */
export function registerNamedBy(code: Uint8Array): number | undefined {
  if (code.length === 1 && code[0] >= 0x50 && code[0] < 0x70) return code[0] - 0x50;
  return code.length === 2 && code[0] === 0x90 ? code[1] : undefined;
}

/** Runs a location description. Throws a `FormatError` if it is damaged, or uses what is not known here. */
export function locate(code: Uint8Array, unit: Unit | null, around: Surroundings, pushed?: number): Piece[] {
  return new Evaluation(new Cursor(code, "an expression"), unit, around, pushed).run();
}

/** Runs an expression for the address or number that it gives. */
export function compute(
  code: Uint8Array,
  unit: Unit | null,
  around: Surroundings,
  pushed?: number,
): number | undefined {
  const [{ source }] = locate(code, unit, around, pushed);
  if (source.kind === "register") return around.register(source.register);
  if (source.kind === "constant") return Number(integerOf(source.bytes.subarray(0, 4)));
  return source.kind === "memory" ? source.address : undefined;
}

class Evaluation {
  private stack: Operand[] = [];
  private readonly pieces: Piece[] = [];
  /** Set by an operation that says where the present piece is. Otherwise the stack gives its address. */
  private source: Source | null = null;

  constructor(
    private readonly cursor: Cursor,
    private readonly unit: Unit | null,
    private readonly around: Surroundings,
    pushed?: number,
  ) {
    if (pushed !== undefined) this.push(pushed);
  }

  run(): Piece[] {
    for (let steps = 0; !this.cursor.isDone; steps++) {
      if (steps > MAX_EXPRESSION_STEPS || this.pieces.length > MAX_PIECES)
        throw new FormatError("an expression does not end");
      try {
        this.step(this.cursor.u8());
      } catch (error) {
        if (!(error instanceof Gone)) throw error;
        // Every operation reads its operands first, so the pieces after this one can still be found.
        this.source = ABSENT;
      }
    }
    return this.pieces.length > 0 ? this.pieces : whole(this.finish());
  }

  private finish(): Source {
    const top = this.stack.at(-1);
    const source = this.source ?? (top ? { kind: "memory", address: Number(top.bits) >>> 0 } : ABSENT);
    this.source = null;
    this.stack = [];
    return source;
  }

  private push(value: number | bigint, type = GENERIC): void {
    this.stack.push(operand(BigInt(value), type));
  }

  private peek(depth: number): Operand {
    if (this.source === ABSENT) throw GONE;
    const found = this.stack.at(-1 - depth);
    if (!found) throw new FormatError("an expression takes more from its stack than is there");
    return found;
  }

  private pop(): Operand {
    this.peek(0);
    return this.stack.pop() as Operand;
  }

  /** Moves the top of the stack down by this many places. */
  private sink(places: number): void {
    this.peek(places);
    const top = this.pop();
    this.stack.splice(-places, 0, top);
  }

  private load(size: number, type: OperandType): void {
    const address = Number(this.pop().bits);
    const bytes = Uint8Array.from({ length: size }, (_, i) => needed(this.around.byte((address + i) >>> 0)));
    this.push(integerOf(bytes), type);
  }

  private ownUnit(): Unit {
    if (!this.unit) throw new FormatError("a frame's expression refers to a unit");
    return this.unit;
  }

  private entryAt(offset: number, isLocal: boolean): Entry {
    const unit = this.ownUnit();
    const entry = isLocal ? unit.entries.get(unit.offset + offset) : unit.store.entries.get(offset);
    if (!entry) throw new FormatError("an expression refers to an entry that is not there");
    return entry;
  }

  private anyEntry(): Entry {
    const { version, addressBytes, offsetBytes } = this.ownUnit();
    return this.entryAt(this.cursor.unsigned(version === 2 ? addressBytes : offsetBytes), false);
  }

  private type(): OperandType {
    const offset = this.cursor.uleb();
    if (offset === 0) return GENERIC;
    const entry = this.entryAt(offset, true);
    const [size, encoding] = [entry.number(At.byteSize) ?? 0, entry.number(At.encoding)];
    const isFloat = encoding === Encoding.float;
    if (isFloat ? size !== 4 && size !== 8 : size < 1 || size > 16)
      throw new FormatError("an expression uses a type of impossible size");
    const isSigned = encoding === Encoding.signed || encoding === Encoding.signedChar;
    return { size, kind: isFloat ? "float" : isSigned ? "signed" : "unsigned" };
  }

  private jump(isTaken: () => boolean): void {
    const { cursor } = this;
    const target = cursor.signed(2) + cursor.at;
    if (target < 0 || target > cursor.end) throw new FormatError("an expression jumps outside itself");
    if (this.source !== ABSENT && isTaken()) cursor.at = target;
  }

  private pushRegister(register: number, offset: number): void {
    this.push(BigInt(needed(this.around.register(register))) + BigInt(offset));
  }

  private step(op: number): void {
    const { cursor, stack } = this;
    if (op >= 0x30 && op < 0x50) this.push(op - 0x30);
    else if (op >= 0x50 && op < 0x70) this.source ??= { kind: "register", register: op - 0x50 };
    else if (op >= 0x70 && op < 0x90) this.pushRegister(op - 0x70, cursor.sleb());
    else if (op >= 0x08 && op <= 0x0f) {
      // const1u to const8s
      const size = 1 << ((op - 0x08) >> 1);
      const bits = integerOf(cursor.bytes(size));
      this.push(op & 1 ? BigInt.asIntN(8 * size, bits) : bits);
    } else if (op in UNARY) stack.push(UNARY[op](this.pop()));
    else if (op in BINARY) {
      const right = this.pop();
      stack.push(needed(BINARY[op](this.pop(), right)));
    } else if (!this.stepOnStack(op) && !this.stepWithTypes(op) && !this.stepToPlace(op)) {
      throw new FormatError(`an expression has the unknown operation ${hex(op, 2)}h`);
    }
  }

  private stepOnStack(op: number): boolean {
    const { cursor, stack, around } = this;
    switch (op) {
      case 0x03: // addr
        this.push(cursor.unsigned(4));
        break;
      case 0x06: // deref
      case 0x94: // deref_size
        this.load(op === 0x06 ? 4 : cursor.u8(), GENERIC);
        break;
      case 0x10: // constu
      case 0x11: // consts
        this.push(cursor.leb(op === 0x11));
        break;
      case 0x12: // dup
      case 0x14: // over
      case 0x15: // pick
        stack.push(this.peek(op === 0x15 ? cursor.u8() : Number(op === 0x14)));
        break;
      case 0x13: // drop
        this.pop();
        break;
      case 0x16: // swap
      case 0x17: // rot
        this.sink(op === 0x16 ? 1 : 2);
        break;
      case 0x23: {
        // plus_uconst
        const addend = cursor.leb(false);
        const { bits, type } = this.pop();
        this.push(bits + addend, type);
        break;
      }
      case 0x28: // bra
      case 0x2f: // skip
        this.jump(() => op === 0x2f || this.pop().bits !== 0n);
        break;
      case 0x91: // fbreg
        this.push(cursor.leb(true) + BigInt(needed(around.frameBase())));
        break;
      case 0x92: // bregx
        this.pushRegister(cursor.uleb(), cursor.sleb());
        break;
      case 0x9c: // call_frame_cfa
        this.push(needed(around.cfa()));
        break;
      case 0xa1: // addrx
      case 0xa2: // constx
        this.push(this.ownUnit().indexedAddress(cursor.uleb()));
        break;
      case 0xa3: // entry_value
      case 0xf3:
        this.push(needed(around.passed(needed(registerNamedBy(cursor.bytes(cursor.uleb()))))));
        break;
      case 0xfa: // GNU_parameter_ref
        this.push(needed(around.passed(this.entryAt(cursor.unsigned(4), true))));
        break;
      case 0xfd: // GNU_variable_value
        this.push(needed(around.valueOf(this.anyEntry())));
        break;
      default:
        // nop and GNU_uninit
        return op === 0x96 || op === 0xf0;
    }
    return true;
  }

  /** Each has a number in DWARF 5, and GNU's from before it. */
  private stepWithTypes(op: number): boolean {
    const { cursor } = this;
    if (op === 0xa4 || op === 0xf4) {
      // const_type
      const type = this.type();
      this.push(integerOf(cursor.bytes(cursor.u8())), type);
    } else if (op === 0xa5 || op === 0xf5) {
      // regval_type
      const [register, type] = [cursor.uleb(), this.type()];
      const word = (index: number): bigint => BigInt(needed(this.around.register(register + index)));
      this.push(type.size > 4 ? word(0) | (word(1) << 32n) : word(0), type);
    } else if (op === 0xa6 || op === 0xf6) {
      // deref_type
      this.load(cursor.u8(), this.type());
    } else if (op === 0xa8 || op === 0xf7 || op === 0xa9 || op === 0xf9) {
      // convert and reinterpret
      const type = this.type();
      const from = this.pop();
      this.stack.push(op === 0xa8 || op === 0xf7 ? needed(convert(from, type)) : operand(from.bits, type));
    } else return false;
    return true;
  }

  private stepToPlace(op: number): boolean {
    const { cursor } = this;
    let source: Source;
    if (op === 0x93 || op === 0x9d) {
      // piece and bit_piece
      const [bits, bitOffset] = op === 0x93 ? [8 * cursor.uleb(), 0] : [cursor.uleb(), cursor.uleb()];
      this.pieces.push({ source: this.finish(), bitOffset, bits });
      return true;
    }
    if (op === 0x90) source = { kind: "register", register: cursor.uleb() };
    else if (op === 0x9e) source = { kind: "constant", bytes: cursor.bytes(cursor.uleb()) };
    else if (op === 0xa0 || op === 0xf2)
      source = { kind: "pointer", to: this.anyEntry(), offset: cursor.sleb() };
    else if (op === 0x9f) {
      // stack_value
      const { bits, type } = this.pop();
      source = { kind: "constant", bytes: bytesOf(bits, type.size) };
    } else return false;
    this.source ??= source;
    return true;
  }
}

import { At } from "../../formats/dwarf/constants.ts";
import { type Piece, whole } from "../../formats/dwarf/expression.ts";
import type { Variable } from "../../formats/dwarf/scopes.ts";
import { type Type, typeOf } from "../../formats/dwarf/types.ts";
import type { WriteTarget } from "../history/last-write.ts";
import { from, type Missing, readBits } from "./bits.ts";
import { registerPlace } from "./frame-rules.ts";
import type { Activation } from "./stack.ts";

const MAX_ELEMENTS = 2 ** 24;

/** A variable, or a part of one. Each method throws a `FormatError` if the debug information is damaged. */
export class Value {
  constructor(
    readonly name: string,
    readonly type: Type,
    private readonly pieces: readonly Piece[],
    readonly activation: Activation,
    /** Of a bit-field. */
    private readonly bitSize: number | null = null,
  ) {}

  static of({ name, entry }: Variable, activation: Activation): Value {
    return new Value(name, typeOf(entry), activation.locate(entry), activation);
  }

  named(name: string): Value {
    return new Value(name, this.type, this.pieces, this.activation, this.bitSize);
  }

  /** In bytes. */
  get size(): number {
    return this.sizeOf(this.type);
  }

  /** Nothing at all is left of it. */
  get isAbsent(): boolean {
    return this.pieces.every(({ source }) => source.kind === "absent");
  }

  /** Where it lies, if it is all in one place. A caller's registers are not where they were. */
  get home(): WriteTarget | null {
    const bits = this.bitSize ?? 8 * this.size;
    const [piece] = this.pieces;
    if (!piece || piece.bits < bits) return null;
    const { source, bitOffset } = piece;
    if (source.kind === "memory") {
      const address = (source.address + Math.floor(bitOffset / 8)) >>> 0;
      return { address, length: Math.max(Math.ceil(((bitOffset % 8) + bits) / 8), 1) };
    }
    if (source.kind !== "register" || this.activation.kind !== "innermost") return null;
    const register = registerPlace(source.register + (bitOffset >> 5));
    return register === undefined ? null : { register };
  }

  /** Of a number, a character or a pointer, with its sign if its type has one. */
  integer(): bigint | Missing {
    const bits = this.bitSize ?? 8 * this.size;
    const value = readBits(this.pieces, bits, this.activation.around);
    return typeof value === "bigint" && "isSigned" in this.type && this.type.isSigned
      ? BigInt.asIntN(bits, value)
      : value;
  }

  /** Its members or elements, or the one thing that it points to. */
  get partCount(): number {
    const { type } = this;
    if (this.isAbsent) return 0;
    if (type.kind === "record") return type.members().length;
    return type.kind === "array" ? this.lengthOf(type) : Number(this.target() !== null);
  }

  part(index: number): Value | null {
    const { type, pieces, activation } = this;
    if (!(index >= 0 && index < this.partCount)) return null;
    if (type.kind === "array") {
      const element = from(pieces, 8 * index * this.sizeOf(type.element));
      return new Value(`[${index}]`, type.element, element, activation);
    }
    if (type.kind !== "record") return this.target();
    const member = type.members()[index];
    return new Value(member.name, member.type, from(pieces, member.bitOffset), activation, member.bitSize);
  }

  /** What a pointer points to, taken as `as` if that is given. Null for a null pointer, or one to void. */
  target(as?: Type): Value | null {
    const { type, pieces, activation } = this;
    if (type.kind !== "pointer") return null;
    const pointee = as ?? type.target();
    if (pointee.kind === "opaque") return null;
    const name = `*${this.name}`;
    const source = pieces.at(0)?.source;
    if (source?.kind === "pointer")
      return new Value(
        name,
        pointee,
        from(activation.locate(source.to), 8 * Math.max(source.offset, 0)),
        activation,
      );
    const address = this.integer();
    if (typeof address !== "bigint" || address === 0n) return null;
    return new Value(name, pointee, whole({ kind: "memory", address: Number(address) }), activation);
  }

  private sizeOf(type: Type): number {
    if (type.kind === "array") return Math.min(this.lengthOf(type) * this.sizeOf(type.element), 2 ** 32);
    return type.kind === "opaque" ? 0 : Math.min(type.size, 2 ** 32);
  }

  /** 0 where it is not known. */
  private lengthOf({ length }: Extract<Type, { kind: "array" }>): number {
    if (length === null || typeof length === "number") return Math.min(length ?? 0, MAX_ELEMENTS);
    const bound = length.has(At.count) ? At.count : At.upperBound;
    const variable = length.reference(bound);
    const value = variable
      ? this.activation.numberIn(variable, 4)
      : this.activation.computeAttribute(length, bound);
    const elements = value === undefined ? 0 : (value + Number(bound === At.upperBound)) >>> 0;
    return elements > MAX_ELEMENTS ? 0 : elements;
  }
}

import { FormatError } from "../format-error.ts";
import { MAX_NAME_BYTES } from "./limits.ts";

const MAX_LEB_BYTES = 19;
const LONG_FORMAT = 0xffffffff;
const utf8 = new TextDecoder();

/** Reads little-endian data. Anything past its end is a `FormatError`, whose message is a clause. */
export class Cursor {
  /** 8 inside a table in DWARF's 64-bit format. */
  offsetBytes = 4;

  constructor(
    private readonly data: Uint8Array,
    private readonly title: string,
    public at = 0,
    readonly end = data.length,
  ) {
    if (!(at >= 0 && at <= end)) throw new FormatError(`an offset lies outside ${title}`);
  }

  get isDone(): boolean {
    return this.at >= this.end;
  }

  skip(length: number): void {
    if (!(length >= 0 && this.at + length <= this.end)) throw new FormatError(`${this.title} is cut short`);
    this.at += length;
  }

  u8(): number {
    this.skip(1);
    return this.data[this.at - 1];
  }

  /** Exact up to 2^53. */
  unsigned(size: number): number {
    this.skip(size);
    let value = 0;
    for (let i = 1; i <= size; i++) value = value * 256 + this.data[this.at - i];
    return value;
  }

  signed(size: 1 | 2 | 4): number {
    return (this.unsigned(size) << (32 - 8 * size)) >> (32 - 8 * size);
  }

  u64(): bigint {
    return BigInt(this.unsigned(4)) | (BigInt(this.unsigned(4)) << 32n);
  }

  offset(): number {
    return this.unsigned(this.offsetBytes);
  }

  uleb(): number {
    return this.data[this.at] < 0x80 ? this.u8() : Number(this.leb(false));
  }

  sleb(): number {
    return this.data[this.at] < 0x80 ? (this.u8() << 25) >> 25 : Number(this.leb(true));
  }

  leb(isSigned: boolean): bigint {
    let value = 0n;
    for (let bits = 0; bits < 7 * MAX_LEB_BYTES; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(bits);
      if (byte < 0x80) return isSigned ? BigInt.asIntN(bits + 7, value) : value;
    }
    throw new FormatError(`a number in ${this.title} does not end`);
  }

  bytes(length: number): Uint8Array {
    this.skip(length);
    return this.data.subarray(this.at - length, this.at);
  }

  /** Up to a zero byte, which is passed. */
  string(): string {
    const length = this.data.subarray(this.at, Math.min(this.end, this.at + MAX_NAME_BYTES)).indexOf(0);
    if (length < 0) throw new FormatError(`a name in ${this.title} does not end`);
    return utf8.decode(this.bytes(length + 1).subarray(0, length));
  }

  copy(): Cursor {
    return new Cursor(this.data, this.title, this.at, this.end);
  }

  /** The next `length` bytes, with the same offsets. This cursor moves past them. */
  part(length: number): Cursor {
    this.skip(length);
    const part = new Cursor(this.data, this.title, this.at - length, this.at);
    part.offsetBytes = this.offsetBytes;
    return part;
  }

  /** A table that starts with its own length. */
  table(): Cursor {
    const length = this.unsigned(4);
    const table = this.part(length === LONG_FORMAT ? this.unsigned(8) : length);
    table.offsetBytes = length === LONG_FORMAT ? 8 : 4;
    return table;
  }
}

import { count, formatSize, hex } from "../../machine/format.ts";
import { Fatal, Fault } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Place } from "../place.ts";
import { repeatInto } from "../repeat.ts";

export class OutputFile {
  size: number;
  /** The address of its first byte, by the header size under which the lowest byte was written. */
  base: number;
  private lowest = Number.POSITIVE_INFINITY;

  constructor(
    readonly name: string,
    readonly place: Place,
    headerSize: number,
    private buffer: Uint8Array,
  ) {
    this.size = buffer.length;
    this.base = headerSize;
  }

  get bytes(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  write({ offset, headerSize }: Position, pattern: ArrayLike<number>, length: number): void {
    this.size = Math.max(this.size, offset + length);
    if (this.size > this.buffer.length) {
      const grown = new Uint8Array(Math.max(this.size, this.buffer.length * 2, 1024));
      grown.set(this.buffer);
      this.buffer = grown;
    }
    repeatInto(this.buffer, offset, pattern, length);
    if (offset < this.lowest) [this.lowest, this.base] = [offset, headerSize];
  }
}

/** Where the next byte goes. */
export interface Position {
  file?: OutputFile;
  offset: number;
  /** The address that offset 0 stands for. */
  headerSize: number;
  /** Only the size of what follows is wanted, as it has no place yet. */
  measuring?: boolean;
}

/** Bytes may be written over, though not without end. */
const MOST_WRITTEN = 4 * LIMITS.imageSize;

/** The files that one pass makes. None of them reaches a disk from here. */
export class Outputs {
  position: Position = { offset: 0, headerSize: 0 };
  readonly files = new Map<string, OutputFile>();
  private total = 0;
  private written = 0;
  private hasComplained = false;

  /** As in armips, it is -1 while no file is open. */
  get address(): number {
    const { file, offset, headerSize } = this.position;
    return file ? headerSize + offset : -1;
  }

  /** A second file of one name takes the place of the first. */
  open(name: string, place: Place, headerSize: number, contents: Uint8Array = new Uint8Array(0)): void {
    if (this.files.size === LIMITS.outputs) throw new Fatal(`more than ${LIMITS.outputs} output files`);
    this.grow(contents.length, contents.length);
    const file = new OutputFile(name, place, headerSize, new Uint8Array(contents));
    this.files.set(name, file);
    this.position = { file, offset: 0, headerSize };
  }

  close(): void {
    this.position = { offset: 0, headerSize: 0 };
  }

  seek(offset: number): void {
    const { position } = this;
    if (!this.isOpen()) return;
    if (offset < 0) {
      const start = `0x${hex(position.headerSize >>> 0)}`;
      throw new Fault(`this is ${count(-offset, "byte")} before the start of the file, which is at ${start}`);
    }
    position.offset = offset;
  }

  /** Writes `length` bytes made of `pattern` over and over. */
  write(pattern: ArrayLike<number>, length = pattern.length): void {
    const { position } = this;
    if (length === 0 || !this.isOpen()) return;
    if (position.file && !position.measuring) {
      this.grow(Math.max(0, position.offset + length - position.file.size), length);
      position.file.write(position, pattern, length);
    }
    position.offset += length;
  }

  /** Throws the first time that none is, since every later line would fail in the same way. */
  isOpen(): boolean {
    if (this.position.file || this.hasComplained) return this.position.file !== undefined;
    this.hasComplained = true;
    throw new Fault(`no file is open here; put a line such as '.create "cart.rom", 0x1F000000' before this`);
  }

  private grow(added: number, written: number): void {
    // Not fatal: an early pass may take a size from a label that has yet to settle.
    if (this.total + added > LIMITS.imageSize)
      throw new Fault(`the output would be larger than the limit of ${formatSize(LIMITS.imageSize)}`);
    this.total += added;
    this.written += written;
    if (this.written > MOST_WRITTEN)
      throw new Fatal(
        `counting what it writes over, the source passes the limit of ${formatSize(MOST_WRITTEN)}`,
      );
  }
}

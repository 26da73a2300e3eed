import { type Log, Ring } from "./event-log.ts";

/** Older output is dropped, so that a flood leaves memory flat. */
export const TTY_LOG_BYTES = 2 ** 20;

/** What one channel has printed. */
export class TtyLog extends Ring<number> implements Log<Uint8Array> {
  private hasRoom = false;

  constructor() {
    super(new Uint8Array(), TTY_LOG_BYTES);
  }

  /** Most channels never print, so each takes its memory with its first byte. */
  override append(byte: number): boolean {
    if (!this.hasRoom) this.slots = new Uint8Array(TTY_LOG_BYTES);
    this.hasRoom = true;
    return super.append(byte);
  }

  /** A copy of what is still held from byte number `from` on. */
  since(from: number): Uint8Array {
    return new Uint8Array(this.between(Math.max(from, this.first), this.end));
  }

  endsWith(text: Uint8Array): boolean {
    const start = this.end - text.length;
    for (let index = text.length - 1; index >= 0; index--) {
      if (this.at(start + index) !== text[index]) return false;
    }
    return true;
  }

  text(): string {
    return new TextDecoder().decode(this.since(0));
  }

  save(): Uint8Array {
    return this.since(0);
  }
}

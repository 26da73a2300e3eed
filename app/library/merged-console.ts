import { CPU_HZ } from "../machine/clock.ts";
import type { TtyChannel } from "../machine/probe.ts";

const [TAB, LF, CR, SPACE] = [0x09, 0x0a, 0x0d, 0x20];

/** Longer than a character takes at 110 baud. */
const PATIENCE_CYCLES = CPU_HZ / 8;

/**
 * Makes one stream of all the TTY channels. What a kernel call is given usually comes out of a device as
 * well, so it is held back, and printed only if no device repeats it.
 */
export class MergedConsole {
  /** Whether the kernel's text is known to come out of a device. */
  isRelayed: boolean;
  private held: number[] = [];
  /** How much of `held` has been printed or repeated for certain, and how much may be being repeated. */
  private settled = 0;
  private matched = 0;
  /** How much of it was printed at a stop, ahead of the device. */
  private shown = 0;
  private lastProgress = 0;

  constructor(
    private readonly print: (byte: number) => void,
    isRelayed: boolean,
  ) {
    this.isRelayed = isRelayed;
  }

  get isHolding(): boolean {
    return this.held.length > 0;
  }

  hear(channel: TtyChannel, byte: number, cycle: number): void {
    if (channel !== "kernel") {
      const wasShown = this.matched < this.shown;
      if (!(this.match(byte, cycle) && wasShown)) this.print(byte);
    } else if (byte !== CR || !this.isRelayed) {
      if (!this.isHolding) this.lastProgress = cycle;
      this.held.push(byte);
    }
  }

  /** Prints what has waited too long for a device. */
  advanceTo(cycle: number): void {
    if (!this.isHolding || cycle - this.lastProgress <= PATIENCE_CYCLES) return;
    this.isRelayed = false;
    this.release();
  }

  /** For a stop. If the run goes on and a device then repeats it, it is not printed again. */
  printHeld(): void {
    for (const byte of this.held.slice(Math.max(this.settled, this.shown))) this.print(byte);
    this.shown = this.held.length;
  }

  forget(): void {
    this.held = [];
    this.settled = this.matched = this.shown = 0;
  }

  private release(): void {
    this.printHeld();
    this.forget();
  }

  /** Whether the byte is the next of those that are held. */
  private match(byte: number, cycle: number): boolean {
    const { held } = this;
    if (!this.isHolding) return false;
    while (byte !== CR && held[this.matched] === CR) this.matched++;
    const expected = held[this.matched];
    if (byte === expected || (byte === SPACE && expected === TAB)) {
      this.matched++;
      this.lastProgress = cycle;
      if (byte === LF || this.isRelayed) this.settled = this.matched;
      if (this.matched < held.length) return true;
      this.isRelayed = true;
      this.forget();
      return true;
    }
    if (byte !== CR && byte !== SPACE && !this.isRelayed) this.release();
    return false;
  }
}

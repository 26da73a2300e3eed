import { getField } from "../../register-table.ts";
import type { Scheduler } from "../../scheduler.ts";
import { dequeue, emptyQueue, enqueue, front, putBack, queueLength } from "../queue.ts";
import { Countdown } from "./clocks.ts";
import type { SerialInput } from "./inputs.ts";
import { characterTicks, type Modes, makeWord, parityFor, parityMode, stopPosition } from "./line-format.ts";
import { MR1, Parity } from "./registers.ts";

/** The upper byte of a queued item. A break is one item for each character time, the last being `breakEnd`. */
const Item = {
  send: 0x000,
  sendOnRts: 0x100,
  badParity: 0x200,
  badFraming: 0x300,
  multidropAddress: 0x400,
  break: 0x500,
  breakEnd: 0x600,
} as const;
const KIND = 0xff00;
const DEFAULT_BREAK_CHARACTERS = 2;

/** What happens when the wait ends: the next item, a low stop bit, or the line going high again. */
type Step = "idle" | "next" | "lowStop" | "release";

export interface TerminalWiring {
  readonly modes: Modes;
  ticksPerBit(): number;
  /** The receiver would keep a character that began now. */
  hasRoom(): boolean;
  requestToSend(): boolean;
  character(word: number, typed: number | null): void;
  /** `starts` is false for a low stop bit, which belongs to the character before it. */
  low(starts: boolean): void;
  high(): void;
  changed(): void;
}

/** The far end of a channel's RxD. It follows the receiver's own clock and format. */
export class Terminal {
  readonly timer: Countdown;
  readonly state;

  constructor(
    scheduler: Scheduler,
    name: string,
    private readonly wiring: TerminalWiring,
  ) {
    this.timer = new Countdown(scheduler, name, () => this.step());
    this.state = {
      timer: this.timer.state,
      typed: emptyQueue(),
      sent: emptyQueue(),
      step: "idle" as Step,
      low: false,
    };
  }

  get waiting(): number {
    return queueLength(this.state.typed) + queueLength(this.state.sent);
  }

  private get canSend(): boolean {
    const item = front(this.state.sent);
    return item !== undefined && ((item & KIND) !== Item.sendOnRts || this.wiring.requestToSend());
  }

  private get canType(): boolean {
    const { wiring } = this;
    const item = front(this.state.typed);
    if (item === undefined || !wiring.hasRoom()) return false;
    // Without RxRTS control, OP0 and OP1 are plain outputs, which may be wired to anything.
    const waitsForRts = (item & KIND) === Item.sendOnRts && getField(MR1.rxRts, wiring.modes.mr1) === 1;
    return !waitsForRts || wiring.requestToSend();
  }

  type(bytes: readonly number[], obeysRts = false): void {
    enqueue(this.state.typed, obeysRts ? bytes.map((byte) => byte | Item.sendOnRts) : bytes);
  }

  retype(bytes: readonly number[]): void {
    if (bytes.length > 0) putBack(this.state.typed, bytes);
  }

  send(input: SerialInput): void {
    enqueue(this.state.sent, itemsFor(input));
  }

  cancel(): void {
    const { state } = this;
    state.typed = emptyQueue();
    state.sent = emptyQueue();
    if (state.low) state.step = "release";
  }

  wake(): void {
    if (this.state.step === "idle" && (this.canSend || this.canType)) this.wait(1, "next");
  }

  private wait(ticks: number, then: Step): void {
    this.state.step = then;
    this.timer.start(ticks);
  }

  private step(): void {
    const { state, wiring } = this;
    if (state.step === "lowStop") {
      this.pullLow(false);
      this.wait(wiring.ticksPerBit(), "release");
    } else if (state.step === "release") {
      state.low = false;
      wiring.high();
      this.wait(wiring.ticksPerBit(), "next");
    } else if (this.canSend) {
      this.begin(dequeue(state.sent) ?? 0, null);
    } else if (this.canType) {
      const byte = dequeue(state.typed) ?? 0;
      this.begin(byte, byte);
    } else {
      state.step = "idle";
    }
    wiring.changed();
  }

  private pullLow(starts: boolean): void {
    if (!this.state.low) this.wiring.low(starts);
    this.state.low = true;
  }

  private begin(item: number, typed: number | null): void {
    const { modes } = this.wiring;
    const ticksPerBit = this.wiring.ticksPerBit();
    const ticks = characterTicks(modes, ticksPerBit);
    const kind = item & KIND;
    if (kind === Item.break || kind === Item.breakEnd) {
      this.pullLow(true);
      this.wait(ticks, kind === Item.break ? "next" : "release");
      return;
    }
    const badFraming = kind === Item.badFraming;
    this.wiring.character(makeWord(modes, item, parityBitFor(modes, item), badFraming ? 0 : 1), typed);
    if (badFraming) this.wait((1 + stopPosition(modes)) * ticksPerBit, "lowStop");
    else this.wait(ticks, "next");
  }
}

function parityBitFor(modes: Modes, item: number): number {
  const kind = item & KIND;
  if (kind === Item.multidropAddress) return 1;
  const correct = parityMode(modes) === Parity.multidrop ? 0 : parityFor(modes, item);
  return kind === Item.badParity ? correct ^ 1 : correct;
}

function itemsFor(input: SerialInput): number[] {
  if (input.kind === "send")
    return input.bytes.map((byte) => byte | (input.obeyRts ? Item.sendOnRts : Item.send));
  if (input.kind !== "break") return [Item[input.kind] | input.byte];
  const length = input.characters ?? DEFAULT_BREAK_CHARACTERS;
  return Array.from({ length }, (_, index) => (index < length - 1 ? Item.break : Item.breakEnd));
}

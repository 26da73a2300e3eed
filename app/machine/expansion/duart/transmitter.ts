import type { Scheduler } from "../../scheduler.ts";
import { TICKS_PER_BIT } from "./baud-rates.ts";
import { Countdown } from "./clocks.ts";
import { characterTicks, type Modes, makeWord, parityFor } from "./line-format.ts";

/**
 * `starting` leads up to a start bit, during which the character leaves the holding register. `marking` follows a
 * break, and `trailing` leads to RTS going off.
 */
type Phase = "idle" | "starting" | "startBit" | "sending" | "break" | "marking" | "trailing";

/** The datasheet's 3/16 of a bit, or a whole one on a 1x clock, within which a disable still stops a character. */
const START_SIXTEENTHS = 3;

export interface TransmitterWiring {
  readonly modes: Modes;
  clearToSend(): boolean;
  character(word: number): void;
  level(level: 0 | 1): void;
  /** It was disabled, and its last character ended a bit ago. */
  ranOut(): void;
  /** It was disabled too soon after this byte was loaded. */
  stoppedShort(byte: number): void;
  changed(): void;
}

/** The holding register and the shift register. */
export class Transmitter {
  readonly timer: Countdown;
  readonly state;

  constructor(
    scheduler: Scheduler,
    name: string,
    private readonly wiring: TransmitterWiring,
  ) {
    this.timer = new Countdown(scheduler, name, () => this.step());
    this.state = {
      timer: this.timer.state,
      ticksPerBit: TICKS_PER_BIT,
      enabled: false,
      phase: "idle" as Phase,
      holding: null as number | null,
      shifting: null as number | null,
      breakWanted: false,
    };
  }

  get ready(): boolean {
    const { state } = this;
    return state.enabled && state.holding === null;
  }

  get empty(): boolean {
    return this.ready && this.state.shifting === null;
  }

  /** The character that it holds and has not begun to send. */
  get unsent(): number | null {
    return this.state.phase === "startBit" ? null : this.state.holding;
  }

  load(byte: number): void {
    this.state.holding = byte;
    this.wake();
  }

  /** A disabled transmitter still sends what it holds, unless it was idle and has not yet begun. */
  setEnabled(enabled: boolean): void {
    const { state } = this;
    if (state.enabled && !enabled && state.phase === "starting") {
      this.wiring.stoppedShort(state.holding ?? 0);
      this.timer.cancel();
      state.phase = "idle";
      state.holding = null;
    }
    state.enabled = enabled;
  }

  reset(): void {
    const { state } = this;
    if (state.phase === "break" || state.shifting !== null) this.wiring.level(1);
    this.timer.cancel();
    state.phase = "idle";
    state.enabled = state.breakWanted = false;
    state.holding = state.shifting = null;
  }

  startBreak(): void {
    if (!this.state.enabled) return;
    this.state.breakWanted = true;
    this.wake();
  }

  stopBreak(): void {
    this.state.breakWanted = false;
    if (this.state.phase !== "break") return;
    this.wiring.level(1);
    this.enter("marking", this.state.ticksPerBit + 1);
  }

  /** Takes up whatever is waiting, if the line is free. */
  wake(): void {
    const { phase } = this.state;
    if (phase !== "idle" && phase !== "trailing") return;
    if (this.canStart)
      this.enter("starting", Math.ceil((START_SIXTEENTHS * this.state.ticksPerBit) / TICKS_PER_BIT));
    else this.breakIfWanted();
  }

  private enter(phase: Phase, ticks: number): void {
    this.state.phase = phase;
    this.timer.start(ticks);
  }

  private get canStart(): boolean {
    return this.state.holding !== null && this.wiring.clearToSend();
  }

  private breakIfWanted(): void {
    const { state } = this;
    if (!state.breakWanted || state.holding !== null) return;
    this.timer.cancel();
    state.phase = "break";
    this.wiring.level(0);
  }

  private send(): void {
    const { modes } = this.wiring;
    const byte = this.state.holding ?? 0;
    this.state.shifting = byte;
    this.enter("startBit", this.state.ticksPerBit);
    this.wiring.character(makeWord(modes, byte, parityFor(modes, byte), 1));
  }

  private step(): void {
    const { state } = this;
    const ended = state.phase;
    if (ended === "startBit") {
      state.holding = null;
      this.enter("sending", characterTicks(this.wiring.modes, state.ticksPerBit) - state.ticksPerBit);
    } else if (ended === "starting" || this.canStart) {
      this.send();
    } else {
      state.phase = "idle";
      state.shifting = null;
      if (!state.enabled && state.holding === null) {
        if (ended === "sending") this.enter("trailing", state.ticksPerBit);
        else if (ended === "trailing") this.wiring.ranOut();
      }
      this.breakIfWanted();
    }
    this.wiring.changed();
  }
}

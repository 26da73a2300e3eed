import type { DeviceContext } from "../../device.ts";
import type { SerialLine } from "../../probe.ts";
import { fieldMask, getField } from "../../register-table.ts";
import type { ChannelMode } from "../view.ts";
import { CYCLES_PER_X1, TICKS_PER_BIT } from "./baud-rates.ts";
import type { Clock } from "./clocks.ts";
import type { DuartChannelName } from "./inputs.ts";
import { dataOf, describeFrame } from "./line-format.ts";
import { type ChannelLetter, ChannelProblems } from "./problems.ts";
import { FIFO_DEPTH, Receiver } from "./receiver.ts";
import { ClockSelect, Command, CR, CSR, MR1, MR2, SR } from "./registers.ts";
import { Terminal } from "./terminal.ts";
import { Transmitter } from "./transmitter.ts";

export type Direction = "tx" | "rx";

const MODES: readonly ChannelMode[] = ["normal", "auto-echo", "local-loopback", "remote-loopback"];
/** Set in both of the modes that join RxD to TxD. */
const ECHOES = 1 << MR2.channelMode.low;
const TX_READY = fieldMask(SR.txReady);
const TX_EMPTY = fieldMask(SR.txEmpty);

/** What a channel needs of the rest of the chip. */
export interface ChannelWiring {
  /** The level on CTS, or null if the package has no such pin. */
  cts(): 0 | 1 | null;
  /** The terminal sees RTS low. */
  requestToSend(): boolean;
  /** Clears the channel's bit of OPR. */
  negateRts(): void;
  /** The 1X/16X test mode, which takes every clock for a 1x clock. */
  isTestingClocks(): boolean;
  changed(): void;
}

/** One of the two serial channels: its registers, and the joins between its halves and its terminal. */
export class Channel {
  readonly name: DuartChannelName;
  readonly receiver: Receiver;
  readonly transmitter: Transmitter;
  readonly terminal: Terminal;
  readonly registers = { mr1: 0, mr2: 0, pointer: 1 as 1 | 2, csr: 0, cr: 0, thr: 0 };
  readonly state;
  private readonly problems: ChannelProblems;

  constructor(
    private readonly context: DeviceContext,
    readonly letter: ChannelLetter,
    private readonly wiring: ChannelWiring,
  ) {
    this.name = `duart${letter}`;
    this.problems = new ChannelProblems(context.probe, letter);
    // The receiver comes first, so that it ends one character before the next begins on the same tick.
    this.receiver = this.buildReceiver();
    this.transmitter = this.buildTransmitter();
    this.terminal = this.buildTerminal();
    this.state = {
      registers: this.registers,
      receiver: this.receiver.state,
      transmitter: this.transmitter.state,
      terminal: this.terminal.state,
      lastCommandAt: null as number | null,
      txdLow: false,
      /** 1 if `flush` has already shown the transmitter's unsent character. */
      flushed: 0,
    };
  }

  get mode(): ChannelMode {
    return MODES[getField(MR2.channelMode, this.registers.mr2)];
  }

  get txReady(): boolean {
    return !this.echoing && this.transmitter.ready;
  }

  get status(): number {
    const received = this.receiver.status;
    if (!this.txReady) return received;
    return received | (this.transmitter.empty ? TX_READY | TX_EMPTY : TX_READY);
  }

  /** Its three bits of ISR, as channel A has them. */
  get interrupts(): number {
    const { receiver } = this;
    return (this.txReady ? 1 : 0) | (receiver.interrupting ? 2 : 0) | (receiver.state.breakChanged ? 4 : 0);
  }

  get clearToSend(): boolean {
    return !getField(MR2.cts, this.registers.mr2) || this.looping || this.wiring.cts() === 0;
  }

  /** The receiver is holding RTS off, whatever OPR says. */
  get refusing(): boolean {
    return this.receiver.state.crowded && getField(MR1.rxRts, this.registers.mr1) === 1;
  }

  private get echoing(): boolean {
    return (this.registers.mr2 & ECHOES) !== 0;
  }

  private get looping(): boolean {
    return this.mode === "local-loopback";
  }

  /** The receiver is passing RxD on to TxD. */
  private get repeating(): boolean {
    return this.echoing && this.receiver.state.enabled;
  }

  clockSelect(direction: Direction): number {
    return getField(CSR[direction], this.registers.csr);
  }

  /** IP3-IP6 are the external clocks of TxA, RxA, TxB and RxB. */
  clockPin(direction: Direction): number {
    return (this.letter === "A" ? 3 : 5) + (direction === "tx" ? 0 : 1);
  }

  ticksPerBit(direction: Direction): number {
    const is1x = this.clockSelect(direction) === ClockSelect.pin1x || this.wiring.isTestingClocks();
    return is1x ? 1 : TICKS_PER_BIT;
  }

  /** The steady clock that CSR selects for one direction. */
  clock(direction: Direction): Clock | null {
    return (direction === "tx" ? this.transmitter : this.terminal).timer.state.clock;
  }

  retime(tx: Clock | null, rx: Clock | null): void {
    this.receiver.timer.retime(this.looping ? tx : rx);
    this.receiver.state.ticksPerBit = this.ticksPerBit(this.looping ? "tx" : "rx");
    this.transmitter.timer.retime(tx);
    this.transmitter.state.ticksPerBit = this.ticksPerBit("tx");
    this.terminal.timer.retime(rx);
  }

  /** One tick of a clock that is being worked by hand. */
  pulse(direction: Direction): void {
    if (direction === (this.looping ? "tx" : "rx")) this.receiver.timer.pulse();
    (direction === "tx" ? this.transmitter : this.terminal).timer.pulse();
  }

  wake(): void {
    this.transmitter.wake();
    this.terminal.wake();
  }

  peekMode(): number {
    return this.registers.pointer === 1 ? this.registers.mr1 : this.registers.mr2;
  }

  writeMode(byte: number): void {
    const { registers } = this;
    const before = this.mode;
    const wasLooping = this.looping;
    registers[registers.pointer === 1 ? "mr1" : "mr2"] = byte;
    registers.pointer = 2;
    this.receiver.retypeIfGarbled();
    if (this.looping !== wasLooping) {
      this.receiver.abandon();
      this.receiver.release();
    }
    if (this.mode === before) return;
    const breaking = this.transmitter.state.phase === "break";
    this.driveTxd(breaking && this.mode === "normal" ? 0 : 1);
    if (breaking && this.looping) this.receiver.begin(0, null);
  }

  writeCommand(byte: number): void {
    const { receiver, transmitter } = this;
    const command = getField(CR.command, byte);
    this.registers.cr = byte;
    if (command !== 0) this.carryOut(command);
    for (const [part, name, enable, disable, reset] of [
      [receiver, "receiver", CR.enableRx, CR.disableRx, Command.resetReceiver],
      [transmitter, "transmitter", CR.enableTx, CR.disableTx, Command.resetTransmitter],
    ] as const) {
      const enables = getField(enable, byte) === 1;
      const disables = getField(disable, byte) === 1;
      if (enables && (disables || command === reset)) this.problems.conflictingCommand(byte, name);
      if (enables || disables) part.setEnabled(!disables);
    }
  }

  writeData(byte: number): void {
    const { problems, transmitter } = this;
    const { enabled, holding } = transmitter.state;
    this.registers.thr = byte;
    if (this.echoing) problems.transmitterEchoing(byte);
    else if (!enabled) problems.transmitterDisabled(byte);
    if (this.echoing || !enabled) return;

    if (holding !== null) problems.transmitterFull(byte, holding, transmitter.unsent ?? byte);
    else if (!this.clock("tx")) problems.noClock(byte, this.txClockName());
    else if (!this.clearToSend && this.wiring.cts() === null) problems.noCtsPin(byte);
    transmitter.load(byte);
  }

  /** Shows the terminal now what the transmitter would send if the machine ran on. */
  flush(): void {
    const { state, transmitter } = this;
    if (this.mode !== "normal" || !this.clock("tx") || !this.clearToSend) return;
    const { unsent } = transmitter;
    if (transmitter.state.phase === "break" || unsent === null || state.flushed > 0) return;
    this.context.probe.tty(this.name, dataOf(this.registers, unsent));
    state.flushed = 1;
  }

  private txClockName(): string {
    return this.clockSelect("tx") === ClockSelect.timer ? "timer" : `IP${this.clockPin("tx")}`;
  }

  private carryOut(command: number): void {
    const { receiver, transmitter, state } = this;
    const { now } = this.context.scheduler;
    // Three edges, rising and falling, span at least one period.
    if (state.lastCommandAt !== null && now - state.lastCommandAt < CYCLES_PER_X1) {
      this.problems.commandsTooClose(now - state.lastCommandAt);
    }
    state.lastCommandAt = now;
    switch (command) {
      case Command.resetModePointer:
        this.registers.pointer = 1;
        break;
      case Command.resetReceiver:
        receiver.reset();
        break;
      case Command.resetTransmitter:
        transmitter.reset();
        state.flushed = 0;
        break;
      case Command.resetErrors:
        receiver.resetErrors();
        break;
      case Command.resetBreakChange:
        receiver.state.breakChanged = false;
        break;
      case Command.startBreak:
        transmitter.startBreak();
        break;
      case Command.stopBreak:
        transmitter.stopBreak();
        break;
    }
  }

  private line(direction: Direction): SerialLine {
    return `${direction}${this.letter}`;
  }

  private driveTxd(level: 0 | 1): void {
    if (this.state.txdLow !== (level === 0)) this.context.probe.level(this.line("tx"), level);
    this.state.txdLow = level === 0;
  }

  private reportFrame(line: Direction, clockedBy: Direction, word: number, delayBits = 0): void {
    const clock = this.clock(clockedBy);
    if (!clock) return;
    const ticksPerBit = this.ticksPerBit(clockedBy);
    const start = this.context.scheduler.now + Math.round(delayBits * ticksPerBit * clock.period);
    const frame = describeFrame(this.registers, word, start, clock.period, ticksPerBit);
    this.context.probe.serialFrame(this.line(line), frame);
  }

  private buildReceiver(): Receiver {
    return new Receiver(this.context.scheduler, `${this.name}.receiver`, {
      modes: this.registers,
      keepsCharacters: () => this.mode !== "remote-loopback",
      isLooped: () => this.looping,
      received: ({ byte, errors }) => {
        if (this.repeating && !getField(SR.receivedBreak, errors)) this.context.probe.tty(this.name, byte);
      },
      overran: (lost) => this.problems.overrun(lost),
      misread: (stale, wanted) => this.problems.misread(stale, wanted),
      dropped: (typed) => this.terminal.retype(typed),
      changed: this.wiring.changed,
    });
  }

  private buildTransmitter(): Transmitter {
    return new Transmitter(this.context.scheduler, `${this.name}.transmitter`, {
      modes: this.registers,
      clearToSend: () => this.clearToSend,
      character: (word) => {
        const shown = this.state.flushed > 0;
        if (shown) this.state.flushed--;
        if (this.looping) this.receiver.begin(word, null);
        if (this.mode !== "normal") return;
        this.reportFrame("tx", "tx", word);
        if (!shown) this.context.probe.tty(this.name, dataOf(this.registers, word));
      },
      level: (level) => {
        if (this.mode === "normal") this.driveTxd(level);
        else if (this.looping && level === 0) this.receiver.begin(0, null);
        else if (this.looping) this.receiver.release();
      },
      stoppedShort: (byte) => {
        this.state.flushed = 0;
        this.problems.stoppedShort(byte);
      },
      ranOut: () => {
        if (getField(MR2.txRts, this.registers.mr2)) this.wiring.negateRts();
      },
      changed: this.wiring.changed,
    });
  }

  private buildTerminal(): Terminal {
    const { receiver } = this;
    return new Terminal(this.context.scheduler, `${this.name}.terminal`, {
      modes: this.registers,
      ticksPerBit: () => this.ticksPerBit("rx"),
      hasRoom: () =>
        receiver.state.enabled &&
        !this.looping &&
        (receiver.state.fifo.length < FIFO_DEPTH || this.mode === "remote-loopback"),
      requestToSend: this.wiring.requestToSend,
      character: (word, typed) => {
        this.reportFrame("rx", "rx", word);
        // An echoed bit goes out when the receiver samples it, in its middle.
        if (this.repeating) this.reportFrame("tx", "rx", word, 0.5);
        if (!this.looping) receiver.begin(word, typed);
      },
      low: (starts) => {
        this.context.probe.level(this.line("rx"), 0);
        if (this.repeating) this.driveTxd(0);
        if (starts && !this.looping) receiver.begin(0, null);
      },
      high: () => {
        this.context.probe.level(this.line("rx"), 1);
        if (this.echoing) this.driveTxd(1);
        if (!this.looping) receiver.release();
      },
      changed: this.wiring.changed,
    });
  }
}

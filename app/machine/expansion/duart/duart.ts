import { type DeviceContext, STEADY, UNSTEADY } from "../../device.ts";
import { fieldMask, getField } from "../../register-table.ts";
import type { Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import { OPEN_BYTE } from "../byte-device.ts";
import type { DuartPackage } from "../view.ts";
import { BAUD_SETS, generatorPeriod } from "./baud-rates.ts";
import { Channel, type Direction } from "./channel.ts";
import { type Clock, divided, X1 } from "./clocks.ts";
import { CounterTimer } from "./counter.ts";
import { InputPort } from "./input-port.ts";
import type { DuartChannelName, DuartPinInput, SerialInput } from "./inputs.ts";
import { type ChannelLetter, reportShortPreset } from "./problems.ts";
import { ACR, CHANNEL_STRIDE, ClockSelect, COUNTER_SOURCES, DUART_BYTES, ISR, Port } from "./registers.ts";

export const DIRECTIONS: readonly Direction[] = ["tx", "rx"];
export const COUNTER_PIN = 2;

/** A2 is low for the registers that each channel has, and A3 picks the channel. */
const SHARED_PORTS = 4;
const CHANNEL_PORT = 3;
const COUNTER_READY = fieldMask(ISR.counterReady);
const INPUT_CHANGE = fieldMask(ISR.inputChange);
const MIN_PRESET = 2;
const PRESCALER = 16;

/** The SCN2681: two serial channels, a counter/timer, seven inputs and eight outputs, on a 3.6864 MHz crystal. */
export class Duart implements Stateful {
  readonly channels: readonly [Channel, Channel];
  readonly counter: CounterTimer;
  readonly inputs: InputPort;
  readonly state;
  /** Wakes a transmitter that waits for a CTS pin with a clock on it. */
  private readonly ctsEdge: Task;

  /** `irq` is null if INTRN is not wired to /IRQ10. */
  constructor(
    private readonly context: DeviceContext,
    readonly chip: DuartPackage,
    readonly irq: ((asserted: boolean) => void) | null,
  ) {
    const update = (): void => this.update();
    this.channels = [this.buildChannel("A", 0), this.buildChannel("B", 1)];
    this.counter = new CounterTimer(context.scheduler, update);
    this.inputs = new InputPort(context.scheduler, chip, update);
    this.ctsEdge = context.scheduler.task("duart.cts", update);
    this.state = {
      a: this.channels[0].state,
      b: this.channels[1].state,
      counter: this.counter.state,
      inputs: this.inputs.state,
      acr: 0,
      imr: 0,
      opr: 0,
      opcr: 0,
      brgTest: false,
      clockTest: false,
    };
    this.retime();
  }

  /** ISR. */
  get interruptStatus(): number {
    return (
      this.channels[0].interrupts |
      (this.channels[1].interrupts << ISR.txReadyB.low) |
      (this.counter.present.ready ? COUNTER_READY : 0) |
      (this.inputs.state.changes & this.state.acr ? INPUT_CHANGE : 0)
    );
  }

  get interrupting(): boolean {
    return this.state.imr !== 0 && (this.interruptStatus & this.state.imr) !== 0;
  }

  /** The level of OP0 or OP1, which is RTS for that channel. */
  rts(pin: number): 0 | 1 {
    return (this.state.opr >> pin) & 1 && !this.channels[pin].refusing ? 0 : 1;
  }

  /** The nominal rate that the baud rate generator gives for a clock selection, if it gives one. */
  generatorRate(selection: number): number | undefined {
    return BAUD_SETS[getField(ACR.baudSet, this.state.acr) + (this.state.brgTest ? 2 : 0)][selection];
  }

  peek(address: number): number {
    const port = address % DUART_BYTES;
    if (!(port & SHARED_PORTS)) {
      const channel = this.channelAt(port);
      if ((port & CHANNEL_PORT) === Port.statusClock) return channel.status;
      if ((port & CHANNEL_PORT) === Port.data) return channel.receiver.peek();
      return (port & CHANNEL_PORT) === Port.mode ? channel.peekMode() : OPEN_BYTE;
    }
    switch (port) {
      case Port.changeAuxiliary:
        return this.inputs.changeRegister;
      case Port.interrupt:
        return this.interruptStatus;
      case Port.counterUpper:
        return this.counter.value >> 8;
      case Port.counterLower:
        return this.counter.value & 0xff;
      case Port.inputOutputConfig:
        return this.inputs.levels;
      default:
        return OPEN_BYTE;
    }
  }

  steadyUntil(address: number): number {
    return (address & (SHARED_PORTS | CHANNEL_PORT)) === Port.statusClock ? STEADY : UNSTEADY;
  }

  read(address: number): number {
    const { state, counter } = this;
    const port = address % DUART_BYTES;
    const byte = this.peek(address);
    switch (port) {
      case Port.mode:
      case Port.mode + CHANNEL_STRIDE:
        this.channelAt(port).registers.pointer = 2;
        return byte;
      case Port.data:
      case Port.data + CHANNEL_STRIDE:
        this.popReceiver(port < CHANNEL_STRIDE ? 0 : 1);
        break;
      case Port.testCommand:
        state.brgTest = !state.brgTest;
        this.retime();
        break;
      case Port.testCommand + CHANNEL_STRIDE:
        state.clockTest = !state.clockTest;
        this.retime();
        break;
      case Port.changeAuxiliary:
        this.inputs.clearChanges();
        break;
      case Port.startSet:
        if (counter.state.preset < MIN_PRESET) reportShortPreset(this.context.probe, counter.state.preset);
        counter.start();
        this.retime();
        break;
      case Port.stopReset:
        counter.stop();
        break;
      default:
        return byte;
    }
    this.update();
    return byte;
  }

  write(address: number, byte: number): void {
    const port = address % DUART_BYTES;
    if (port & SHARED_PORTS) this.writeShared(port, byte);
    else this.writeChannel(this.channelAt(port), port & CHANNEL_PORT, byte);
    this.update();
  }

  type(channel: DuartChannelName, bytes: readonly number[], obeysRts = false): void {
    this.channelNamed(channel).terminal.type(bytes, obeysRts);
    this.update();
  }

  waiting(channel: DuartChannelName): number {
    return this.channelNamed(channel).terminal.waiting;
  }

  cancelTyping(channel: DuartChannelName): void {
    this.channelNamed(channel).terminal.cancel();
  }

  send(input: SerialInput): void {
    this.channelNamed(input.channel).terminal.send(input);
    this.update();
  }

  drivePin(input: DuartPinInput): void {
    const { inputs } = this;
    const { pin } = input;
    if (!inputs.fitted(pin)) return;
    const before = inputs.level(pin);
    if (input.kind === "duartPin") inputs.hold(pin, input.level);
    else inputs.oscillate(pin, input.hz);
    this.retime();
    if (!inputs.clock(pin) && inputs.level(pin) !== before) this.clockByHand(pin, before === 0);
    this.update();
  }

  flush(): void {
    for (const channel of this.channels) channel.flush();
  }

  private buildChannel(letter: ChannelLetter, pin: number): Channel {
    return new Channel(this.context, letter, {
      cts: () => (this.inputs.fitted(pin) ? this.inputs.level(pin) : null),
      requestToSend: () => this.chip === "24-pin" || this.rts(pin) === 0,
      negateRts: () => {
        this.state.opr &= ~(1 << pin);
      },
      isTestingClocks: () => this.state.clockTest,
      changed: () => this.update(),
    });
  }

  private channelAt(port: number): Channel {
    return this.channels[port < CHANNEL_STRIDE ? 0 : 1];
  }

  private channelNamed(name: DuartChannelName): Channel {
    return this.channels[name === "duartA" ? 0 : 1];
  }

  /** The receiver's bit of ISR drops for the read, so a character that is left gives /IRQ10 a new edge. */
  private popReceiver(index: number): void {
    const own = fieldMask(index === 0 ? ISR.rxReadyA : ISR.rxReadyB);
    if ((this.interruptStatus & this.state.imr) === own) this.irq?.(false);
    this.channels[index].receiver.pop();
  }

  private writeChannel(channel: Channel, port: number, byte: number): void {
    if (port === Port.data) channel.writeData(byte);
    else if (port === Port.testCommand) channel.writeCommand(byte);
    else {
      if (port === Port.mode) channel.writeMode(byte);
      else channel.registers.csr = byte;
      this.retime();
    }
  }

  private writeShared(port: number, byte: number): void {
    const { state, counter } = this;
    switch (port) {
      case Port.changeAuxiliary:
        state.acr = byte;
        this.retime();
        break;
      case Port.interrupt:
        state.imr = byte;
        break;
      case Port.counterUpper:
        counter.setPreset((byte << 8) | (counter.state.preset & 0xff));
        this.retime();
        break;
      case Port.counterLower:
        counter.setPreset((counter.state.preset & 0xff00) | byte);
        this.retime();
        break;
      case Port.inputOutputConfig:
        state.opcr = byte;
        break;
      case Port.startSet:
        state.opr |= byte;
        break;
      case Port.stopReset:
        state.opr &= ~byte;
        break;
    }
  }

  /** Brings everything that waits on a condition up to date, after any change. */
  private update(): void {
    let ctsEdge = Number.POSITIVE_INFINITY;
    for (let pin = 0; pin < this.channels.length; pin++) {
      const channel = this.channels[pin];
      channel.wake();
      if (channel.transmitter.state.holding !== null) ctsEdge = Math.min(ctsEdge, this.inputs.nextEdge(pin));
    }
    if (ctsEdge !== this.ctsEdge.due) this.ctsEdge.at(ctsEdge);
    this.counter.setAlarm(this.irq !== null && (this.state.imr & COUNTER_READY) !== 0);
    this.irq?.(this.interrupting);
  }

  /** Hands each part its clock. The counter/timer goes first as a source, and again as a user of TxC. */
  private retime(): void {
    const mode = getField(ACR.counterMode, this.state.acr);
    this.counter.configure(mode, this.counterClock(mode));
    for (const channel of this.channels) {
      channel.retime(this.serialClock(channel, "tx"), this.serialClock(channel, "rx"));
    }
    this.counter.configure(mode, this.counterClock(mode));
  }

  private serialClock(channel: Channel, direction: Direction): Clock | null {
    const selection = channel.clockSelect(direction);
    const rate = this.generatorRate(selection);
    if (rate !== undefined) return { origin: 0, period: generatorPeriod(rate) };
    return selection === ClockSelect.timer
      ? this.counter.wave
      : this.inputs.clock(channel.clockPin(direction));
  }

  private counterClock(mode: number): Clock | null {
    const source = COUNTER_SOURCES[mode];
    const channel = this.channels.find(({ letter }) => source === `TxC${letter}`);
    if (channel) return divided(channel.clock("tx"), channel.ticksPerBit("tx"));
    const clock = source.startsWith("X1") ? X1 : this.inputs.clock(COUNTER_PIN);
    return divided(clock, source.endsWith("/16") ? PRESCALER : 1);
  }

  /** Transmitters move on a falling edge; receivers and the counter/timer on a rising one. */
  private clockByHand(pin: number, rising: boolean): void {
    const { counter } = this;
    const source = COUNTER_SOURCES[counter.state.mode];
    const counts = pin === COUNTER_PIN && rising && source.startsWith("IP2");
    const timerRose = counts && counter.pulse(source.endsWith("/16") ? PRESCALER : 1);
    for (const channel of this.channels) {
      for (const direction of DIRECTIONS) {
        const selection = channel.clockSelect(direction);
        const ownEdge = pin === channel.clockPin(direction) && rising === (direction === "rx");
        if (!(selection === ClockSelect.timer ? timerRose : selection > ClockSelect.timer && ownEdge))
          continue;
        channel.pulse(direction);
        if (direction === "tx" && source === `TxC${channel.letter}`) counter.pulse(channel.ticksPerBit("tx"));
      }
    }
  }
}

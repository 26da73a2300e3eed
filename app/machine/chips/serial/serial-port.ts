/** What SIO0 and SIO1 share: 16-bit registers, a byte of TX buffer, eight of RX FIFO, and the interrupt. */
import { type AccessSize, type DeviceContext, type OnChipDevice, STEADY, UNSTEADY } from "../../device.ts";
import { fieldMask, getField, writableMask } from "../../register-table.ts";
import type { Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import { bitIf, isSet } from "../fields.ts";
import { CONTROL, MODE, type SerialLayout, SerialOffset, STATUS } from "./serial-registers.ts";

export const RX_FIFO_BYTES = 8;
const FACTORS = [1, 1, 16, 64];
const STROBES = fieldMask(CONTROL.acknowledge) | fieldMask(CONTROL.reset);

/** `line` is the state of whatever a port adds. */
export abstract class SerialPort<Line extends object> implements OnChipDevice, Stateful {
  readonly state = {
    mode: 0,
    control: 0,
    baud: 0,
    baudWrittenAt: 0,
    waiting: null as number | null,
    /** TX enable as it was when `waiting` was written, which is enough to send it. */
    waitingEnabled: false,
    /** The byte in the shift register. */
    sending: 0,
    fifo: new Uint8Array(RX_FIFO_BYTES),
    fifoCount: 0,
    interrupting: false,
    line: {} as Line,
  };
  /** Pending for as long as a byte is being sent. */
  protected readonly shifter: Task;
  private readonly writableMode: number;
  private readonly writableControl: number;

  constructor(
    protected readonly context: DeviceContext,
    name: string,
    private readonly irq: number,
    layout: SerialLayout,
    line: Line,
  ) {
    this.state.line = line;
    this.writableMode = writableMask(Object.values(layout.mode));
    this.writableControl = writableMask(Object.values(layout.control)) & ~STROBES;
    this.shifter = context.scheduler.task(`${name}.shifter`, () => {
      this.shifted();
      this.update();
    });
  }

  read(address: number, size: AccessSize): number {
    const word = this.peek(address);
    if ((address & 0xf) === SerialOffset.data) {
      this.take(size === 4 ? 4 : 1);
      this.update();
    }
    return word;
  }

  peek(address: number): number {
    const { fifo, mode, control, baud } = this.state;
    switch (address & 0xc) {
      case SerialOffset.data:
        return (fifo[0] | (fifo[1] << 8) | (fifo[2] << 16) | (fifo[3] << 24)) >>> 0;
      case SerialOffset.status:
        return this.status;
      case SerialOffset.mode:
        return (mode | (control << 16)) >>> 0;
      default:
        return (this.readMisc() | (baud << 16)) >>> 0;
    }
  }

  /** The status holds the baud rate's timer. */
  steadyUntil(address: number): number {
    const offset = address & 0xc;
    if (offset === SerialOffset.data) return UNSTEADY;
    return offset === SerialOffset.status && this.clockRuns ? this.context.scheduler.now + 1 : STEADY;
  }

  /** Whatever its size, a store writes the one whole halfword that it addresses. */
  write(address: number, word: number): void {
    const { state } = this;
    const value = (word >>> ((address & 2) * 8)) & 0xffff;
    switch (address & 0xe) {
      case SerialOffset.data:
        this.writeData(value & 0xff);
        break;
      case SerialOffset.mode:
        state.mode = value & this.writableMode;
        break;
      case SerialOffset.control:
        if (isSet(CONTROL.reset, value)) this.reset();
        else this.writeControl(value);
        break;
      case SerialOffset.misc:
        this.writeMisc(value);
        break;
      case SerialOffset.baud:
        state.baud = value;
        state.baudWrittenAt = this.context.scheduler.now;
        break;
    }
    this.update();
  }

  protected abstract get dsr(): boolean;

  /** Books `shifter` for the byte in `state.sending`. */
  protected abstract startSending(): void;

  protected abstract shifted(): void;

  protected get clockRuns(): boolean {
    return true;
  }

  protected get txReady(): boolean {
    return this.state.waiting === null;
  }

  protected get factor(): number {
    return FACTORS[getField(MODE.factor, this.state.mode)];
  }

  protected get cyclesPerBit(): number {
    return Math.max((this.state.baud * this.factor) & ~1, 1);
  }

  protected get dataBits(): number {
    return getField(MODE.length, this.state.mode) + 5;
  }

  /** Data and parity. */
  protected get characterBits(): number {
    return this.dataBits + getField(MODE.parity, this.state.mode);
  }

  protected get status(): number {
    const { state } = this;
    const halfBit = Math.ceil(this.cyclesPerBit / 2);
    const elapsed = this.context.scheduler.now - state.baudWrittenAt;
    // Not by a remainder, which is slow for doubles. A pad's driver polls this.
    const timer = halfBit * (Math.floor(elapsed / halfBit) + 1) - 1 - elapsed;
    const status =
      bitIf(STATUS.txReady, this.txReady) |
      bitIf(STATUS.rxReady, state.fifoCount > 0) |
      bitIf(STATUS.txIdle, state.waiting === null && !this.shifter.pending) |
      bitIf(STATUS.dsr, this.dsr) |
      bitIf(STATUS.irq, state.interrupting) |
      (this.clockRuns ? timer << STATUS.timer.low : 0);
    return status >>> 0;
  }

  protected readMisc(): number {
    return 0;
  }

  protected writeMisc(_value: number): void {}

  protected writeData(byte: number): void {
    this.state.waiting = byte;
    this.state.waitingEnabled = isSet(CONTROL.txEnable, this.state.control);
  }

  protected writeControl(value: number): void {
    this.state.control = value & this.writableControl;
    if (isSet(CONTROL.acknowledge, value)) this.acknowledge();
  }

  protected acknowledge(): void {
    this.setInterrupt(false);
  }

  protected reset(): void {
    this.writeControl(0);
    this.state.mode = 0;
    this.state.waiting = null;
    this.shifter.cancel();
    this.take(RX_FIFO_BYTES);
    this.setInterrupt(false);
  }

  /** A byte lands in every free entry, or over the last one. */
  protected receive(byte: number): void {
    const { state } = this;
    state.fifoCount = Math.min(state.fifoCount + 1, RX_FIFO_BYTES);
    state.fifo.fill(byte, state.fifoCount - 1);
  }

  protected take(bytes: number): void {
    const { state } = this;
    state.fifo.copyWithin(0, bytes).fill(0, RX_FIFO_BYTES - bytes);
    state.fifoCount = Math.max(state.fifoCount - bytes, 0);
  }

  /** Follows any change: starts the next byte, and raises the interrupt. */
  protected update(): void {
    const { state } = this;
    const { control } = state;
    const enabled = state.waitingEnabled || isSet(CONTROL.txEnable, control);
    if (state.waiting !== null && enabled && this.clockRuns && !this.shifter.pending) {
      state.sending = state.waiting;
      state.waiting = null;
      this.startSending();
    }
    const interrupts =
      (isSet(CONTROL.txIrq, control) && this.txReady) ||
      (isSet(CONTROL.rxIrq, control) && state.fifoCount >= 1 << getField(CONTROL.rxThreshold, control)) ||
      (isSet(CONTROL.dsrIrq, control) && this.dsr);
    if (interrupts) this.setInterrupt(true);
  }

  private setInterrupt(interrupting: boolean): void {
    this.state.interrupting = interrupting;
    this.context.interrupts.set(this.irq, interrupting);
  }
}

/**
 * SIO1 at 1F801050h, the serial port, with IRQ8. The terminal on it holds CTS and DSR on, follows whatever rate
 * and format the guest sets, and sends only what the FIFO has room for. A cable also obeys RTS, once the guest has used it.
 */
import { type DeviceContext, Irq } from "../../device.ts";
import {
  dequeue,
  emptyQueue,
  enqueue,
  front,
  putBack,
  type Queue,
  queueLength,
} from "../../expansion/queue.ts";
import { hex } from "../../format.ts";
import { fieldMask, getField } from "../../register-table.ts";
import type { Task } from "../../scheduler.ts";
import { isSet } from "../fields.ts";
import { RX_FIFO_BYTES, SerialPort } from "./serial-port.ts";
import { CONTROL, SIO_LAYOUT, SIO_MODE, SIO_STATUS } from "./serial-registers.ts";

const STOP_BITS = [1, 1, 1.5, 2];
/** Above the byte of a queued item. */
const OBEYS_RTS = 0x100;

interface Sio1Line {
  /** RTS has been on since the port was reset. A program for a three-wire cable never turns it on. */
  usesRts: boolean;
  typed: Queue;
  inStartBit: boolean;
  misc: number;
}

export class Sio1 extends SerialPort<Sio1Line> {
  private readonly arrival: Task;

  constructor(context: DeviceContext) {
    super(context, "sio1", Irq.sio, SIO_LAYOUT, {
      typed: emptyQueue(),
      inStartBit: false,
      misc: 0,
      usesRts: false,
    });
    this.arrival = context.scheduler.task("sio1.arrival", () => {
      this.receive((dequeue(this.state.line.typed) ?? 0) & this.dataMask);
      this.update();
    });
  }

  get waiting(): number {
    return queueLength(this.state.line.typed);
  }

  type(bytes: readonly number[], obeysRts = false): void {
    enqueue(this.state.line.typed, obeysRts ? bytes.map((byte) => byte | OBEYS_RTS) : bytes);
    this.update();
  }

  protected get dsr(): boolean {
    return true;
  }

  protected override get clockRuns(): boolean {
    return getField(SIO_MODE.factor, this.state.mode) !== 0;
  }

  protected override get txReady(): boolean {
    return super.txReady && !this.state.line.inStartBit;
  }

  protected override get cyclesPerBit(): number {
    return Math.max(super.cyclesPerBit, this.factor);
  }

  protected override get status(): number {
    return (super.status | fieldMask(SIO_STATUS.cts)) >>> 0;
  }

  protected startSending(): void {
    this.state.line.inStartBit = true;
    this.shifter.after(this.cyclesPerBit);
  }

  protected shifted(): void {
    const { line, sending } = this.state;
    if (line.inStartBit) this.shifter.after(this.frameCycles - this.cyclesPerBit);
    else this.context.probe.tty("sio1", sending & this.dataMask);
    line.inStartBit = false;
  }

  /** Above the character's bits come a zero and then ones. */
  protected override readMisc(): number {
    const { misc } = this.state.line;
    const cut = (byte: number): number => ((byte & this.dataMask) | (0xfe << this.dataBits)) & 0xff;
    return cut(misc >> 8) | (cut(misc) << 8);
  }

  protected override writeMisc(value: number): void {
    this.state.line.misc = value;
  }

  protected override writeData(byte: number): void {
    const lost = this.state.waiting;
    if (lost !== null) {
      this.context.probe.problem({
        code: "sio1-tx-overrun",
        explain: () =>
          `SIO_DATA was written while ${hex(lost, 2)}h was still waiting to be sent, and that byte is lost. ` +
          "Set SIO_MODE's baud factor and SIO_CTRL's TX enable, and wait for bit 0 of SIO_STAT before each byte.",
      });
    }
    super.writeData(byte);
  }

  /** What was typed and not yet read goes back to the terminal when the FIFO is emptied. */
  protected override writeControl(value: number): void {
    const { line, fifo, fifoCount } = this.state;
    super.writeControl(this.clockRuns ? value : value & ~fieldMask(CONTROL.unknown));
    line.usesRts ||= isSet(CONTROL.rts, value);
    if (isSet(CONTROL.rxEnable, value)) return;
    putBack(line.typed, [...fifo.subarray(0, fifoCount)]);
    this.take(RX_FIFO_BYTES);
  }

  protected override reset(): void {
    super.reset();
    this.state.line.inStartBit = this.state.line.usesRts = false;
  }

  protected override update(): void {
    super.update();
    const { control, fifoCount, line } = this.state;
    const listening = isSet(CONTROL.rxEnable, control) && this.clockRuns && fifoCount < RX_FIFO_BYTES;
    if (!listening || queueLength(line.typed) === 0) this.arrival.cancel();
    else if (!this.arrival.pending && !this.isHeldOff) this.arrival.after(this.frameCycles);
  }

  /** A character that has begun is finished. */
  private get isHeldOff(): boolean {
    const { control, line } = this.state;
    return ((front(line.typed) ?? 0) & OBEYS_RTS) !== 0 && line.usesRts && !isSet(CONTROL.rts, control);
  }

  private get dataMask(): number {
    return (1 << this.dataBits) - 1;
  }

  private get frameCycles(): number {
    return (
      (1 + this.characterBits + STOP_BITS[getField(SIO_MODE.stopBits, this.state.mode)]) * this.cyclesPerBit
    );
  }
}

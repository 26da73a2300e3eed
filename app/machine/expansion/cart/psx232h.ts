/**
 * psx232h: an FT232H in its CPU-style FIFO mode, alone on EXP1, which gives a program a fast pipe to a PC.
 *
 * Pins: D7-D0; /CS0, /RD and /WR0, each through a PLD that only delays it; the port's A20 on the chip's A0. So all of
 * an even megabyte is the data pipe and all of an odd one the status, which lies outside the BIOS's 512 KiB window.
 * Follows: FTDI's FT232H datasheet (FT_000288, version 2.1), "CPU-style FIFO Interface Mode Description", and the
 * schematic of danhans42/psx232h.
 */
import { STEADY, UNSTEADY } from "../../device.ts";
import { count } from "../../format.ts";
import type { Probe } from "../../probe.ts";
import { fieldMask, unknownBits } from "../../register-table.ts";
import type { Cart, CartDefinition, Fact } from "../definition.ts";
import { byteField, byteRegister, flag } from "../fields.ts";
import { dequeue, emptyQueue, enqueue, front, queueLength } from "../queue.ts";

const CHANNEL = "usb";
const A20 = 0x100000;

const HAS_DATA = flag("Data available", "rxf", 0, "A byte from the PC can be read.");
const HAS_SPACE = flag("Space available", "txe", 1, "A byte can be written.");
const CONFIGURED = flag("Configured", "cfg", 3, "The PC has set the chip up.");

const DATA = byteRegister("FT232H_DATA", "FT232H data pipe", 0x1f000000, "read-write", [
  byteField("Data", "The next byte from the PC, or a byte for it."),
]);
const STATUS = byteRegister("FT232H_STATUS", "FT232H status", 0x1f000000 + A20, "read", [
  HAS_DATA,
  HAS_SPACE,
  flag("Suspend", "susp", 2, "USB is suspended."),
  CONFIGURED,
  unknownBits(4, 4, "The datasheet allows any value. They read as zero here."),
]);

/** High-speed USB outruns the port, so the PC is taken to keep one FIFO as full as it can, and the other empty. */
class Ft232h implements Cart {
  readonly state = {
    fromPc: emptyQueue(),
    /** What an empty pipe gives again, which the datasheet leaves open. */
    lastRead: 0xff,
    /** The PC holds its bytes back until the program shows itself, or the BIOS's look for a cart would eat some. */
    isInUse: false,
    received: 0,
    sent: 0,
  };

  constructor(private readonly probe: Probe) {}

  read(address: number): number {
    const { state } = this;
    const byte = this.peek(address);
    if (address & A20) state.isInUse = true;
    else if (state.isInUse && dequeue(state.fromPc) !== undefined) {
      state.lastRead = byte;
      state.received++;
    }
    return byte;
  }

  peek(address: number): number {
    const { fromPc, isInUse, lastRead } = this.state;
    const next = front(fromPc);
    if (!(address & A20)) return isInUse ? (next ?? lastRead) : lastRead;
    return fieldMask(CONFIGURED) | fieldMask(HAS_SPACE) | (next === undefined ? 0 : fieldMask(HAS_DATA));
  }

  /** A write to the status is Send Immediate, and nothing is ever waiting for that. */
  write(address: number, byte: number): void {
    if (address & A20) return;
    this.state.isInUse = true;
    this.state.sent++;
    this.probe.tty(CHANNEL, byte);
  }

  steadyUntil(address: number): number {
    return address & A20 && this.state.isInUse ? STEADY : UNSTEADY;
  }

  type(_channel: string, bytes: readonly number[]): void {
    enqueue(this.state.fromPc, bytes);
  }

  waiting(): number {
    return queueLength(this.state.fromPc);
  }

  cancelTyping(): void {
    this.state.fromPc = emptyQueue();
  }

  facts(): Fact[] {
    const { fromPc, received, sent } = this.state;
    return [
      ["From the PC", `${count(received, "byte")} read, ${queueLength(fromPc)} waiting`],
      ["To the PC", count(sent, "byte")],
    ];
  }
}

export const PSX232H: CartDefinition<unknown, never> = {
  id: "psx232h",
  name: "psx232h",
  summary: "An FT232H as a USB pipe to a PC. Its status needs an EXP1 window of 2 MiB or more.",
  width: 8,
  holds: "nothing",
  registers: [DATA, STATUS],
  channels: [
    { name: CHANNEL, title: "USB", takesInput: true, arrivalBits: { [STATUS.name]: fieldMask(HAS_DATA) } },
  ],
  checkImage: (_settings, length) =>
    length > 0
      ? "The psx232h board has no ROM. Load the code as a program, or choose another cart type."
      : null,
  buildCart: ({ probe }) => new Ft232h(probe),
};

/**
 * The SCN2681 DUART at 1F802020h, on which Sony's BIOS has its console: two serial channels, a counter/timer, and
 * input and output ports.
 *
 * Pins: A3-A0, D7-D0, /RD and /WR0; TxD and RxD of each channel; IP0-IP6 and OP0-OP7, as far as the package has
 * them; INTRN, which may be wired to /IRQ10; a 3.6864 MHz crystal on X1.
 * Follows: the Philips SCN2681 datasheet, and psx-spx, "EXP2 Dual Serial Port (for TTY Debug Terminal)".
 */
import type { Channel, Device, DeviceDefinition, DevicePort, Fact, Pin } from "../definition.ts";
import type { DuartPackage, DuartView } from "../view.ts";
import { describeDuart } from "./describe.ts";
import { Duart } from "./duart.ts";
import { DUART_INPUTS, type DuartPinInput, type SerialInput } from "./inputs.ts";
import { DUART_BYTES, DUART_REGISTERS } from "./registers.ts";

type DuartInput = SerialInput | DuartPinInput;

interface DuartSettings {
  duart: DuartPackage | "none";
  duartIrq: boolean;
}

const BASE = 0x1f802020;
const RX_READY = 0x01;
/** Past this, a count of cycles is no longer exact. */
const LAST_CYCLE = 2 ** 52;

function channel(letter: string, inIsr: number): Channel {
  const arrivalBits = { [`DUART_SR${letter}`]: RX_READY, DUART_ISR: inIsr };
  return { name: `duart${letter}`, title: `DUART ${letter}`, takesInput: true, arrivalBits };
}

function serialPins(letter: string): Pin[] {
  return [
    { name: `tx${letter}`, title: `TxD ${letter}`, wire: `TX${letter}`, idle: 1 },
    { name: `rx${letter}`, title: `RxD ${letter}`, wire: `RX${letter}`, idle: 1, isInput: true },
  ];
}

class FittedDuart extends Duart implements Device<DuartInput, DuartView> {
  constructor(
    private readonly port: DevicePort,
    { duart, duartIrq }: DuartSettings,
  ) {
    super(port, duart as DuartPackage, duartIrq ? port.irq : null);
  }

  apply(input: DuartInput): void {
    if (input.kind === "duartPin" || input.kind === "duartClock") this.drivePin(input);
    else this.send(input);
  }

  view(): DuartView {
    return describeDuart(this, this.port.scheduler.now);
  }

  registerValues(): Record<string, number> {
    return this.view().registers;
  }

  facts(): Fact[] {
    const { channels } = this.view();
    return this.channels.map(({ letter, name }) => [`Channel ${letter}`, channels[name].format]);
  }
}

export const DUART: DeviceDefinition<DuartSettings, DuartInput, DuartView> = {
  id: "duart",
  name: "DUART",
  summary: "An SCN2681: two serial channels, a counter/timer, and input and output pins.",
  width: 8,
  registers: DUART_REGISTERS,
  channels: [{ ...channel("A", 0x02), consoleRank: 1 }, channel("B", 0x20)],
  pins: [...serialPins("A"), ...serialPins("B")],
  problems: [
    "duart-tx-disabled",
    "duart-tx-full",
    "duart-no-clock",
    "duart-no-cts",
    "duart-rx-overrun",
    "duart-rx-misaligned",
    "duart-command-conflict",
    "duart-commands-too-close",
    "duart-preset-too-small",
  ],
  // Full FIFOs, breaks and errors, the input pins, and their bits of ISR.
  outsideBits: { DUART_SRA: 0xf2, DUART_SRB: 0xf2, DUART_IPCR: 0xff, DUART_IP: 0x7f, DUART_ISR: 0xc4 },
  settings: {
    duart: {
      title: "DUART",
      flag: "--duart <package>",
      help: "the SCN2681, 40-pin by default",
      default: "40-pin",
      choices: ["40-pin", "28-pin", "24-pin", "none"],
      describe: (pins) => (pins === "none" ? "None" : `SCN2681, ${pins}`),
    },
    duartIrq: {
      title: "Wired to /IRQ10",
      flag: "--duart-irq <wired>",
      help: "whether its interrupt is wired to /IRQ10, on by default",
      default: true,
    },
  },
  inputs: DUART_INPUTS,
  bounds: [
    [/^duart\..*\.(clock|source)\.period$/, () => [2 ** -10, LAST_CYCLE]],
    [/^duart\..*\.(clock|source)\.origin$/, () => [-LAST_CYCLE, LAST_CYCLE]],
  ],
  claims: ({ duart }) => (duart === "none" ? [] : [{ address: BASE, size: DUART_BYTES }]),
  build: (port, settings) => new FittedDuart(port, settings),
};

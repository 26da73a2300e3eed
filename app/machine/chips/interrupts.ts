import { type CurrentAccess, type InterruptLines, type OnChipDevice, STEADY } from "../device.ts";
import { type Field, type Register, zeroBits } from "../register-table.ts";
import type { Stateful } from "../state.ts";

const SOURCES = [
  ["VBlank", "vbl"],
  ["GPU", "gpu"],
  ["CD-ROM", "cd"],
  ["DMA", "dma"],
  ["Timer 0", "t0"],
  ["Timer 1", "t1"],
  ["Timer 2", "t2"],
  ["Pad and memory card", "joy"],
  ["Serial port", "sio"],
  ["SPU", "spu"],
  ["Expansion port", "irq10"],
];
const ALL_SOURCES = (1 << SOURCES.length) - 1;
const UNDRIVEN = 0xffff0000;

function table(name: string, title: string, address: number, meaning: string, values: string[]): Register {
  const flags = SOURCES.map(
    ([source, short], low): Field => ({ name: source, short, low, bits: 1, meaning, values }),
  );
  return {
    name,
    title,
    address,
    bytes: 2,
    access: "read-write",
    fields: [...flags, zeroBits(SOURCES.length, 5)],
  };
}

const I_STAT = table("I_STAT", "Interrupt status", 0x1f801070, "Set by a new request. Write 0 to clear it.", [
  "idle",
  "requested",
]);
const I_MASK = table("I_MASK", "Interrupt mask", 0x1f801074, "Passes the request to the CPU.", ["off", "on"]);

export const INTERRUPT_REGISTERS: readonly Register[] = [I_STAT, I_MASK];

/** Latches the rising edges of eleven lines, and asks the CPU while any that is unmasked stands. */
export class InterruptController implements OnChipDevice, InterruptLines, Stateful {
  readonly state = { status: 0, mask: 0, lines: 0 };

  constructor(
    private readonly access: Readonly<CurrentAccess>,
    private readonly askCpu: (asking: boolean) => void,
  ) {}

  set(irq: number, asserted: boolean): void {
    const { state } = this;
    const bit = 1 << irq;
    if (asserted && !(state.lines & bit)) {
      state.status |= bit;
      this.update();
    }
    state.lines = asserted ? state.lines | bit : state.lines & ~bit;
  }

  pulse(irq: number): void {
    this.set(irq, true);
    this.set(irq, false);
  }

  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    const value = address < I_MASK.address ? this.state.status : this.state.mask;
    return value | (this.access.floating & UNDRIVEN);
  }

  steadyUntil(): number {
    return STEADY;
  }

  write(address: number, word: number): void {
    if (address < I_MASK.address) this.state.status &= word;
    else this.state.mask = word & ALL_SOURCES;
    this.update();
  }

  private update(): void {
    this.askCpu((this.state.status & this.state.mask) !== 0);
  }
}

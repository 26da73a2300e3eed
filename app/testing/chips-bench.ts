import { Beats } from "../machine/bus/beats.ts";
import { USUAL_CONTROL_VALUES } from "../machine/bus/control-registers.ts";
import { publishCosts } from "../machine/bus/costs.ts";
import { DmaMaster } from "../machine/bus/dma-master.ts";
import { MemoryControl } from "../machine/bus/memory-control.ts";
import { Chips, type Media } from "../machine/chips/chips.ts";
import { VIDEO_BYTES } from "../machine/chips/gpu/wasm/layout.ts";
import { CHIP_REGISTERS } from "../machine/chips/registers.ts";
import { SOUND_RAM_BYTES } from "../machine/chips/spu.ts";
import { Core } from "../machine/core/core.ts";
import { type AccessSize, type BusDevice, OPEN_BUS, WR0, WR1 } from "../machine/device.ts";
import { MAX_RAM_BYTES, RETAIL_RAM_BYTES } from "../machine/memory.ts";
import { NO_OBSERVER } from "../machine/observer.ts";
import { DeviceBench } from "./device-bench.ts";

const ADDRESSES = new Map(CHIP_REGISTERS.map(({ name, address }) => [name, address]));

function addressOf(register: string | number): number {
  const address = typeof register === "number" ? register : ADDRESSES.get(register);
  if (address === undefined) throw new Error(`There is no register ${register}`);
  return address;
}

/** The console's chips with RAM for DMA and no CPU. Registers go by name or by address. */
export class ChipsBench extends DeviceBench {
  readonly chips: Chips;
  /** The bytes that channel 5 has written, and those that it will read. */
  readonly portOutput: { byte: number; cycle: number }[] = [];
  readonly portInput: number[] = [];
  private buses: ReturnType<ChipsBench["buildBuses"]> | undefined;

  constructor(media: Partial<Media> = {}) {
    super();
    const dmaBus = new DmaMaster(() => this.wiring);
    const pages = Math.ceil(VIDEO_BYTES / 0x10000);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    this.chips = new Chips(
      this,
      dmaBus,
      { video: { memory, at: 0 }, sound: new Uint8Array(SOUND_RAM_BYTES) },
      { disc: null, memoryCard: null, video: "ntsc", ...media },
    );
  }

  get core() {
    return this.wiring.core;
  }

  get ram() {
    return new Uint32Array(this.wiring.core.memory.buffer, 0, RETAIL_RAM_BYTES / 4);
  }

  /** Until when DMA has had the CPU's bus. */
  get heldUntil() {
    return this.wiring.core.cpuBus.freeAt;
  }

  /** Made when DMA first runs, which in most tests it never does. */
  private get wiring() {
    this.buses ??= this.buildBuses();
    return this.buses;
  }

  private buildBuses() {
    const core = new Core(16);
    Object.assign(core.modes, { ramMask: RETAIL_RAM_BYTES - 1, mappedRam: MAX_RAM_BYTES });
    const control = new MemoryControl(this, { needsRamSizeBit3: true, beyondWindows: [] }, () => {});
    Object.assign(control.state, USUAL_CONTROL_VALUES);
    control.restored();
    for (const [device, timing] of control.timings.entries())
      publishCosts(core, device, timing, control.dmaTimings[device]);
    const port: BusDevice = {
      read: () => this.portInput.shift() ?? OPEN_BUS,
      peek: () => OPEN_BUS,
      write: (_, data) => this.portOutput.push({ byte: data & 0xff, cycle: this.now }),
    };
    return { core, context: this, control, beats: new Beats([port]), observer: NO_OBSERVER };
  }

  get now(): number {
    return this.scheduler.now;
  }

  /** The SPU and the CD-ROM get one beat, whatever the size. */
  read(register: string | number, size: AccessSize = 4): number {
    const address = addressOf(register);
    if (address >= 0x1f801c00) return this.chips.spu.read(address & 0xffffff);
    if (address >> 4 === 0x1f80180) return this.chips.cdrom.read(address & 0xffffff) & 0xff;
    const word = this.onChip(address).read(address, size) >>> ((address & 3) * 8);
    return size === 4 ? word : word & ((1 << (size * 8)) - 1);
  }

  write(register: string | number, value: number, size: AccessSize = 4): void {
    const address = addressOf(register);
    if (address >= 0x1f801c00) this.chips.spu.write(address & 0xffffff, value, WR0 | WR1);
    else if (address >> 4 === 0x1f80180) this.chips.cdrom.write(address & 0xffffff, value);
    else this.onChip(address).write(address, value << ((address & 3) * 8), size);
  }

  send(register: string, ...values: number[]): void {
    for (const value of values) this.write(register, value);
  }

  /** Runs task by task, and returns the cycles that passed. */
  waitUntil(done: () => boolean, limit = 100_000_000): number {
    const start = this.now;
    while (!done()) {
      if (this.now - start > limit) throw new Error(`Still waiting after ${limit} cycles`);
      this.scheduler.runNext();
    }
    return this.now - start;
  }

  edges(irq: number): number[] {
    return this.irqEdges.filter((edge) => edge.irq === irq).map(({ cycle }) => cycle);
  }

  startDma(channel: number, address: number, length: number, control: number): void {
    this.write("DPCR", this.read("DPCR") | (8 << (channel * 4)));
    this.write(`D${channel}_MADR`, address);
    this.write(`D${channel}_BCR`, length);
    this.write(`D${channel}_CHCR`, control);
  }

  dmaBusy(channel: number): boolean {
    return (this.read(`D${channel}_CHCR`) & 0x01000000) !== 0;
  }

  runDma(channel: number, address: number, length: number, control: number): number {
    this.startDma(channel, address, length, control);
    return this.waitUntil(() => !this.dmaBusy(channel));
  }

  words(address: number, count: number): number[] {
    return [...this.ram.subarray(address / 4, address / 4 + count)];
  }

  private onChip(address: number) {
    const { joy, sio1, dma, timers, gpu, mdec } = this.chips;
    if (address < 0x1f801080) return address < 0x1f801050 ? joy : sio1;
    if (address < 0x1f801800) return address < 0x1f801100 ? dma : timers;
    return address < 0x1f801820 ? gpu : mdec;
  }
}

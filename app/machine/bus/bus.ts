import type { BusHost, Core } from "../core/core.ts";
import { Access, StoreRule } from "../core/wasm/layout.ts";
import { ADDRESS_LINES, type DeviceContext, type OnChipDevice, STEADY, UNSTEADY } from "../device.ts";
import { hex } from "../format.ts";
import { laneMask, laneShift, physical, SCRATCHPAD_OFFSET } from "../memory.ts";
import type { Observer } from "../observer.ts";
import { getField } from "../register-table.ts";
import {
  busErrorProblem,
  missedDevice,
  narrowStoreProblem,
  notExecutableProblem,
} from "./access-problems.ts";
import type { OnChipName, Region } from "./address-decoder.ts";
import { type Beats, wholeSize } from "./beats.ts";
import { BUS_DEVICES, CACHE_FIELDS, RAM_LAYOUTS, RAM_SIZE_FIELDS } from "./control-registers.ts";
import { publishCosts } from "./costs.ts";
import type { MemoryControl } from "./memory-control.ts";
import { describeSpan, deviceOf, OFF_BUS_TARGETS, offerMemory } from "./spans.ts";
import { packRegisters, unpackTiming } from "./trace.ts";

export interface BusParts {
  readonly core: Core;
  readonly context: DeviceContext;
  readonly control: MemoryControl;
  readonly beats: Beats;
  readonly onChip: Readonly<Record<OnChipName, OnChipDevice>>;
  readonly observer: Observer;
}

const HIGH_Z_WORD = -1;

/** Takes no writes, and reads without side effects. */
function readOnly(peek: OnChipDevice["peek"]): OnChipDevice {
  return { read: peek, peek, write: () => {}, steadyUntil: () => STEADY };
}

/** The same device, in a shape that all of them share, which spares an engine a search at each access. */
function uniform(device: OnChipDevice): Required<OnChipDevice> {
  const noPromise = (): number => UNSTEADY;
  return {
    read: device.read.bind(device),
    write: device.write.bind(device),
    peek: device.peek.bind(device),
    steadyUntil: device.steadyUntil?.bind(device) ?? noPromise,
    countsUntil: device.countsUntil?.bind(device) ?? noPromise,
  };
}

/** Tells the core what memory control maps at each address, and takes its accesses to the registers there. */
export class Bus implements BusHost {
  /** In the order of `OFF_BUS_TARGETS`. */
  private readonly offBus: readonly Required<OnChipDevice>[];

  constructor(private readonly parts: BusParts) {
    const { core, control, onChip } = parts;
    const garbage = (address: number): number => {
      if (!core.modes.cacheEnabled) return core.access.floating;
      return (address & 0xf) === 0 ? address & 0xff : 0;
    };
    const targets = {
      ...onChip,
      highZ: readOnly(() => HIGH_Z_WORD),
      garbage: readOnly(garbage),
      // A load reaches the register only at its first byte. A debugger is shown all four.
      cacheControl: {
        ...readOnly((address) => (address & 3 ? garbage(address) : control.state.CACHE_CONTROL)),
        peek: () => control.state.CACHE_CONTROL,
      },
    };
    this.offBus = OFF_BUS_TARGETS.map((name) => uniform(targets[name]));
    core.busHost = this;
    this.derive();
  }

  /** Call after memory control has changed. */
  derive(): void {
    const { core, control } = this.parts;
    const { CACHE_CONTROL, RAM_SIZE } = control.state;
    const { modes } = core;
    const dataCache = getField(CACHE_FIELDS.dataCache, CACHE_CONTROL) === 1;
    modes.cacheEnabled = getField(CACHE_FIELDS.codeCache, CACHE_CONTROL) === 1;
    modes.cacheTagMode = getField(CACHE_FIELDS.tagTest, CACHE_CONTROL) === 1;
    modes.shortRefill = getField(CACHE_FIELDS.refill, CACHE_CONTROL) === 0;
    modes.hasScratchpad = dataCache && getField(CACHE_FIELDS.scratchpad, CACHE_CONTROL) === 1;
    modes.spillsLoads = dataCache && !modes.hasScratchpad;
    modes.mappedRam = RAM_LAYOUTS[getField(RAM_SIZE_FIELDS.layout, RAM_SIZE)].ram;
    modes.collisionDelay = getField(RAM_SIZE_FIELDS.collision, RAM_SIZE);
    core.wasm.applyModes();
    core.forgetSpans();
    for (const [device, timing] of control.timings.entries())
      publishCosts(core, device, timing, control.dmaTimings[device]);
  }

  resolve(address: number, at: number): void {
    const { core, control, beats } = this.parts;
    const region = control.decoder.decode(address);
    const span = core.spanAt(at);
    describeSpan(span, region, control.decoder.stretchAround(address), core.modes.ramMask);
    if (region.kind === "systemBus")
      offerMemory(span, address, beats.devices[region.index], control.timings[region.index]);
  }

  runTasks(cycle: number): void {
    const { core, context } = this.parts;
    context.scheduler.advanceTo(cycle);
    core.link.nextDue = context.scheduler.nextDue;
  }

  read(device: number, address: number, size: number, cycle: number): number {
    const { core, context, control, beats } = this.parts;
    context.scheduler.advanceTo(cycle);
    const chip = device < BUS_DEVICES.length ? null : this.offBus[device - BUS_DEVICES.length];
    const word = chip
      ? chip.read(physical(address), wholeSize(size))
      : beats.read(device, physical(address), size, control.timings[device], false);
    const countsUntil = chip?.countsUntil(physical(address)) ?? UNSTEADY;
    core.link.nextDue = context.scheduler.nextDue;
    core.link.isCounting = countsUntil !== UNSTEADY;
    core.link.steadyUntil = countsUntil || this.promiseOf(device, address, size);
    return word | 0;
  }

  announce(address: number, word: number, size: number): StoreRule {
    const { context, control, beats } = this.parts;
    const region = control.decoder.decode(address);
    const inKseg2 = region.kind === "cacheControl" || region.kind === "garbage";
    const target = inKseg2 ? address >>> 0 : physical(address);
    const problem =
      size < 4 && narrowStoreProblem(region, target, word, size, (at, bytes) => this.peek(at | 0, bytes));
    if (problem) context.probe.problem(problem);
    // The next access is decoded as soon as it is made, so the map must not wait for the queue.
    const isControl =
      region.kind === "onChip"
        ? region.block === "memoryControl"
        : region.kind === "cacheControl" && (address & 3) === 0;
    if (isControl) control.write(target, word);
    if (isControl || inKseg2) return StoreRule.taken;
    const chip = region.kind === "systemBus" ? beats.devices[region.index] : null;
    return chip?.isAwaited?.(address & ADDRESS_LINES) ? StoreRule.awaited : StoreRule.post;
  }

  write(device: number, address: number, word: number, size: number, registers: number, cycle: number): void {
    const { core, context, control, beats } = this.parts;
    context.scheduler.advanceTo(cycle);
    if (device < BUS_DEVICES.length) {
      const present = control.timings[device];
      const timing = packRegisters(present) === registers ? present : unpackTiming(registers, null);
      beats.write(device, physical(address), size, timing, word);
    } else {
      this.offBus[device - BUS_DEVICES.length].write(physical(address), word, wholeSize(size));
    }
    core.link.nextDue = context.scheduler.nextDue;
  }

  refuse(kind: Access, address: number): void {
    const { context, control } = this.parts;
    const region = control.decoder.decode(address);
    const verb = kind === Access.fetch ? "Fetch" : kind === Access.load ? "Read" : "Write";
    if (region.kind === "deadlock") {
      const explanation =
        `${verb} of ${hex(address)}h hangs a console: the scratchpad is being used as a data cache. ` +
        "Set bit 3 of FFFE0130h first.";
      context.halt({ reason: "crash", explanation });
    } else if (region.kind === "locked") {
      const device = missedDevice(control.state, address);
      if (device) control.flagAddressError(device);
      context.probe.problem(busErrorProblem(control.state, verb, address));
    } else {
      context.probe.problem(notExecutableProblem(address, region));
    }
  }

  watched(address: number, word: number, size: number, write: boolean): void {
    const { core, observer } = this.parts;
    const value = (word & laneMask(address, size)) >>> laneShift(address);
    observer.access({ write, address: address >>> 0, size, value, pc: core.unfinished.pc >>> 0 });
  }

  traced(): void {
    this.parts.observer.transaction();
  }

  /** Until when a load would go on giving the same and changing nothing, if nothing else happened. */
  steadyUntil(address: number, size: number): number {
    const device = deviceOf(this.parts.control.decoder.decode(address));
    return device < 0 ? UNSTEADY : this.promiseOf(device, address, size);
  }

  peekWord(address: number): number | undefined {
    return this.peek(address & ~3, 4);
  }

  /** What a load would give, in its lanes, without time or side effects. Undefined where it would fail, or the device cannot tell. */
  peek(address: number, size: number): number | undefined {
    const { core, control, beats } = this.parts;
    const region = control.decoder.decode(address);
    switch (region.kind) {
      case "locked":
      case "deadlock":
        return undefined;
      case "ram":
      case "scratchpad":
        return core.memory.words[this.memoryOffset(region, address) >> 2];
      case "systemBus":
        return beats.read(region.index, physical(address), size, control.timings[region.index], true);
      default:
        return this.offBus[deviceOf(region) - BUS_DEVICES.length].peek(physical(address)) | 0;
    }
  }

  /** Where in `Memory` an address of RAM or the scratchpad is. */
  memoryOffset(region: Region, address: number): number {
    return region.kind === "ram"
      ? address & this.parts.core.modes.ramMask
      : SCRATCHPAD_OFFSET + (address & 0x3ff);
  }

  private promiseOf(device: number, address: number, size: number): number {
    const { control, beats } = this.parts;
    if (device < BUS_DEVICES.length) return beats.steadyUntil(device, address, size, control.timings[device]);
    return this.offBus[device - BUS_DEVICES.length].steadyUntil(physical(address), size);
  }
}

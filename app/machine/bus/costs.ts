import type { Core } from "../core/core.ts";
import { Access, shapeOf } from "../core/wasm/layout.ts";
import { type BusTiming, beatAddress, beatCount, beatsCycles } from "./timing.ts";
import { dmaShape, packRegisters } from "./trace.ts";

function publish(core: Core, device: number, kind: Access, size: number, timing: BusTiming): void {
  const isWrite = kind === Access.store || kind === Access.dmaWrite;
  const way = isWrite ? timing.write : timing.read;
  const beats = beatCount(timing, size, isWrite);
  const shape = shapeOf(device, kind, size);
  const cost = core.costOf(shape);
  cost.cycles = beatsCycles(way, beats);
  cost.tailCycles = way.tailCycles;
  cost.gapCycles = way.gapCycles;
  cost.addressMask = -timing.width;
  cost.addressStep = beatAddress(timing, 0, beats - 1);
  cost.registers = packRegisters(timing);
  cost.shape = shape | (kind >= Access.dmaRead ? dmaShape(timing) : 0);
}

/** Gives the core what each kind of access to a device costs, from the timing that the waveform is drawn by too. */
export function publishCosts(core: Core, device: number, timing: BusTiming, dmaTiming: BusTiming): void {
  publish(core, device, Access.fetch, 4, timing);
  for (let size = 1; size <= 4; size++) {
    publish(core, device, Access.load, size, timing);
    publish(core, device, Access.store, size, timing);
  }
  publish(core, device, Access.dmaRead, 4, dmaTiming);
  publish(core, device, Access.dmaWrite, 4, dmaTiming);
}

import { Reach } from "../core/wasm/layout.ts";
import type { Span } from "../core/wasm/records.ts";
import { ADDRESS_LINES, type BusDevice } from "../device.ts";
import { SCRATCHPAD_BYTES, SCRATCHPAD_OFFSET } from "../memory.ts";
import { ON_CHIP_BLOCKS, type Range, type Region } from "./address-decoder.ts";
import { BUS_DEVICES } from "./control-registers.ts";
import type { BusTiming } from "./timing.ts";

/** What answers without the system bus. To the core these are the devices that follow `BUS_DEVICES`. */
export const OFF_BUS_TARGETS = [
  ...new Set(ON_CHIP_BLOCKS.map(({ name }) => name)),
  ...(["highZ", "cacheControl", "garbage"] as const),
];

const NO_DEVICE = -2;

const REACHES: Readonly<Record<Region["kind"], Reach>> = {
  ram: Reach.ram,
  highZ: Reach.onChip,
  scratchpad: Reach.scratchpad,
  deadlock: Reach.nothing,
  onChip: Reach.onChip,
  systemBus: Reach.systemBus,
  cacheControl: Reach.local,
  garbage: Reach.local,
  locked: Reach.nothing,
};

/** ps1-tests found that code runs from the DMA registers, and not from the interrupt controller or MDEC. */
function canHoldCode(region: Region): boolean {
  const { kind } = region;
  return (
    kind === "ram" ||
    kind === "highZ" ||
    kind === "systemBus" ||
    (kind === "onChip" && region.block === "dma")
  );
}

/** The core's number for what answers there. */
export function deviceOf(region: Region): number {
  if (region.kind === "systemBus") return region.index;
  const place = (OFF_BUS_TARGETS as string[]).indexOf(region.kind === "onChip" ? region.block : region.kind);
  return place < 0 ? NO_DEVICE : BUS_DEVICES.length + place;
}

export function describeSpan(span: Span, region: Region, { start, bytes }: Range, ramMask: number): void {
  const isScratchpad = region.kind === "scratchpad";
  span.start = start;
  span.length = bytes;
  span.reach = REACHES[region.kind];
  span.device = deviceOf(region);
  span.bytesAt = isScratchpad ? SCRATCHPAD_OFFSET : 0;
  span.mask = isScratchpad ? SCRATCHPAD_BYTES - 1 : ramMask;
  span.isWritable = false;
  span.isExecutable = canHoldCode(region);
}

/** Narrows a span of the system bus to the memory at this address, and lets the core use that in place if it can. */
export function offerMemory(span: Span, address: number, chip: BusDevice, timing: BusTiming): void {
  if (!chip.memoryAt) return;
  const lines = address & ADDRESS_LINES;
  const memory = chip.memoryAt(lines);
  const { start, length } = memory ?? chip.registersAround?.(lines) ?? { start: lines & ~3, length: 4 };
  const first = (address >>> 0) - lines + start;
  const end = Math.min(span.start + span.length, first + length);
  span.start = Math.max(span.start, first);
  span.length = end - span.start;
  // Otherwise the beats do not add up to the word that is there.
  if (memory?.width !== timing.width || !timing.autoIncrement || memory.bytes.length < 4) return;
  span.bytesAt = memory.bytes.byteOffset;
  span.mask = memory.bytes.length - 1;
  span.isWritable = memory.isWritable;
}

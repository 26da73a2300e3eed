import type { Trace } from "../../bus/trace.ts";
import { laneShift } from "../../memory.ts";
import type { CartView } from "../view.ts";
import { describeFlashWrites, type FlashWrite } from "./flash-decoder.ts";
import { findFlashPart } from "./flash-parts.ts";

/** Enough to reach the command before the largest page, even for code that runs from a ROM. */
const LOOK_BACK_WRITES = 300;
const LOOK_BACK_TRANSACTIONS = 4096;

/** By the cart's present map, which repeats. */
function placeOf({ map, flash }: CartView, address: number): { chip: number; at: number } | null {
  const last = map[map.length - 1];
  const offset = address % (last.start + last.length);
  const region = map.find(({ start, length }) => offset >= start && offset < start + length);
  if (!region?.flash) return null;
  const { chip, at } = region.flash;
  return { chip, at: (at + offset - region.start) % flash[chip].bytes };
}

function isCartStore(trace: Trace, index: number): boolean {
  return trace.kindOf(index) === "store" && trace.deviceOf(index) === "exp1";
}

function writesOf(trace: Trace, index: number, cart: CartView, chip: number): FlashWrite[] {
  const { address, size, word, start, repeats, period, timing } = trace.get(index);
  const beats = Array.from({ length: timing.width === 1 ? size : 1 }, (_, beat) => {
    const place = placeOf(cart, address + (timing.autoIncrement ? beat : 0));
    return place?.chip === chip ? [{ at: place.at, byte: (word >>> laneShift(address + beat)) & 0xff }] : [];
  }).flat();
  // No command has the same write more than twice running.
  const cycles = repeats > 0 ? [start, start + repeats * period] : [start];
  return cycles.flatMap((cycle) => beats.map((beat) => ({ ...beat, cycle })));
}

/** What a transaction asks of the cart's flash, such as "erase sector 3", or null if it is no command. */
export function flashCommandAt(trace: Trace, index: number, cart: CartView): string | null {
  const place = isCartStore(trace, index) ? placeOf(cart, trace.addressOf(index)) : null;
  const part = place && findFlashPart(cart.flash[place.chip].part);
  if (!place || !part) return null;
  const writes: FlashWrite[] = [];
  const oldest = Math.max(trace.first, index - LOOK_BACK_TRANSACTIONS);
  for (let earlier = index; earlier >= oldest && writes.length < LOOK_BACK_WRITES; earlier--) {
    if (isCartStore(trace, earlier)) writes.unshift(...writesOf(trace, earlier, cart, place.chip));
  }
  return describeFlashWrites(part, writes).at(-1) ?? null;
}

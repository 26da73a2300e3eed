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

function chipOf(trace: Trace, index: number, cart: CartView): number | undefined {
  return isCartStore(trace, index) ? placeOf(cart, trace.addressOf(index))?.chip : undefined;
}

/** What the transactions from `from` up to `to` ask of the cart's flash, such as "erase sector 3", by number. */
export function flashCommands(trace: Trace, from: number, to: number, cart: CartView): Map<number, string> {
  const commands = new Map<number, string>();
  const chips = new Set<number | undefined>();
  for (let index = from; index < to; index++) chips.add(chipOf(trace, index, cart));
  for (const chip of chips) {
    const part = chip !== undefined && findFlashPart(cart.flash[chip].part);
    if (!part) continue;
    const writes: (FlashWrite & { index: number })[] = [];
    const oldest = Math.max(trace.first, from - LOOK_BACK_TRANSACTIONS);
    let enough = Number.POSITIVE_INFINITY;
    for (let index = to - 1; index >= oldest && writes.length < enough; index--) {
      if (isCartStore(trace, index))
        writes.push(
          ...writesOf(trace, index, cart, chip)
            .map((write) => ({ ...write, index }))
            .reverse(),
        );
      if (index === from) enough = writes.length + LOOK_BACK_WRITES;
    }
    for (const [place, command] of describeFlashWrites(part, writes.reverse()).entries()) {
      const { index } = writes[place];
      const isLastBeat = writes[place + 1]?.index !== index;
      if (command && index >= from && isLastBeat) commands.set(index, command);
    }
  }
  return commands;
}

/** Null if it is no command. */
export function flashCommandAt(trace: Trace, index: number, cart: CartView): string | null {
  return flashCommands(trace, index, index + 1, cart).get(index) ?? null;
}

import type { Transaction } from "../../../machine/bus/trace.ts";
import { directionOf, isAddressed, lengthOf } from "../../../machine/bus/waveform.ts";
import { flashCommands } from "../../../machine/expansion/cart/flash-trace.ts";
import type { CartView } from "../../../machine/expansion/view.ts";
import type { IoMap } from "../../../machine/io-map.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { grouped } from "../units.ts";
import type { Mark, Scene, View } from "./scene.ts";

/** With more transactions than this in view, no word would fit. */
const MOST_DECODED = 1500;

/** A polling loop is one mark, with its count. */
function markOf(transaction: Transaction, text: string): Mark {
  const { start, repeats, period } = transaction;
  const to = start + repeats * period + lengthOf(transaction);
  if (repeats === 0) return { from: start, to, look: "value", text };
  return { from: start, to, look: "value", text: `${text} ×${grouped(repeats + 1)}`, short: text };
}

/** The rows of register names and flash commands. */
export function decodedRows(
  { trace }: Capture,
  { left, scale }: View,
  width: number,
  ioMap: IoMap,
  cart: CartView | null,
): Scene {
  const rows: Scene = { register: [], flash: [] };
  const first = Math.max(trace.indexAt(left), trace.first);
  const end = trace.indexAt(left + width * scale) + 1;
  if (end - first > MOST_DECODED) return rows;
  const commands = cart && flashCommands(trace, first, end, cart);
  for (let index = first; index < end; index++) {
    const kind = trace.kindOf(index);
    const register = ioMap.at(trace.addressOf(index), directionOf(kind));
    if (register && isAddressed({ kind, device: trace.deviceOf(index) }))
      rows.register.push(markOf(trace.get(index), register.name));
    const command = commands?.get(index);
    if (command) rows.flash.push(markOf(trace.get(index), command));
  }
  return rows;
}

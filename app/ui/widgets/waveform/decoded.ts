import { directionOf, isAddressed, lengthOf } from "../../../machine/bus/waveform.ts";
import { flashCommands } from "../../../machine/expansion/cart/flash-trace.ts";
import type { CartView } from "../../../machine/expansion/view.ts";
import type { IoMap } from "../../../machine/io-map.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { grouped } from "../units.ts";
import type { Mark, Scene, View } from "./scene.ts";

/** With more transactions than this in view, no word would fit. */
const MOST_DECODED = 1500;

/** The rows of register names and flash commands. A polling loop is one mark, with its count. */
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
    const transaction = trace.get(index);
    const { start, repeats, period, address, kind } = transaction;
    const mark = (text: string): Mark => ({
      from: start,
      to: start + repeats * period + lengthOf(transaction),
      look: "value",
      ...(repeats > 0 ? { text: `${text} ×${grouped(repeats + 1)}`, short: text } : { text }),
    });
    const register = isAddressed(transaction) && ioMap.at(address, directionOf(kind));
    if (register) rows.register.push(mark(register.name));
    const command = commands?.get(index);
    if (command) rows.flash.push(mark(command));
  }
  return rows;
}

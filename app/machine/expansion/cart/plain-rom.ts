/**
 * A plain ROM, or a pair of them for a 16-bit bus. It repeats through a larger window.
 *
 * Pins: as many address lines as its size needs, D7-D0 or D15-D0, /CS0 and /RD.
 * Follows: psx-spx, "EXP1 Expansion ROM Header", and the pinout of the expansion port.
 */
import type { DeviceContext } from "../../device.ts";
import { formatSize } from "../../format.ts";
import { PatchableRom } from "../../patchable-rom.ts";
import type { Parts } from "../../state.ts";
import { OPEN_HIGH_BYTE } from "../byte-device.ts";
import type { Cart, CartDefinition } from "../definition.ts";
import type { CartView } from "../view.ts";

type RomWidth = 8 | 16;

/** EXP1's largest window. */
const MAX_ROM_BYTES = 8 * 1024 * 1024;

class PlainRom extends PatchableRom implements Cart {
  readonly parts: Parts = { cart: this };

  constructor(
    context: DeviceContext,
    image: Uint8Array,
    private readonly width: RomWidth,
  ) {
    super(context, image, width === 8 ? 1 : 2);
  }

  read(address: number): number {
    const { bytes } = this;
    const at = address & this.mask;
    return this.width === 8 ? OPEN_HIGH_BYTE | bytes[at] : bytes[at & ~1] | (bytes[at | 1] << 8);
  }

  peek(address: number): number {
    return this.read(address);
  }

  /** As long as the image, or as far as it has been patched. */
  contents(): Uint8Array {
    const patched = Object.keys(this.state.patches).map(Number);
    return this.bytes.slice(0, Math.max(this.image.length, (patched.at(-1) ?? -1) + 1));
  }

  view(): CartView {
    const { length } = this.bytes;
    return {
      map: [{ start: 0, length, kind: "rom", label: `${this.width}-bit ROM, ${formatSize(length)}` }],
      switchOn: null,
      bank: null,
      sramBytes: 0,
      flash: [],
      link: null,
    };
  }
}

export const PLAIN_ROM: CartDefinition<{ romWidth: RomWidth }, never> = {
  id: "rom",
  name: "Plain ROM",
  summary: "A ROM that repeats through EXP1's window.",
  // An 8-bit ROM leaves the upper lines open itself.
  width: 16,
  holds: "rom",
  settings: {
    romWidth: {
      title: "ROM width",
      flag: "--rom-width <bits>",
      help: "a plain ROM's data width, 8 by default",
      default: 8,
      choices: [8, 16],
      describe: (bits) => `${bits}-bit`,
    },
  },
  checkImage: (_settings, length) =>
    length > MAX_ROM_BYTES
      ? `EXP1 holds at most ${formatSize(MAX_ROM_BYTES)}, and the image is ${formatSize(length)}.`
      : null,
  buildCart: (port, { romWidth }, image) => new PlainRom(port, image, romWidth),
};

import type { DeviceContext } from "../../device.ts";
import { formatSize } from "../../format.ts";
import { PatchableRom } from "../../patchable-rom.ts";
import type { Parts } from "../../state.ts";
import { OPEN_HIGH_BYTE } from "../byte-device.ts";
import { CART_TITLES, type ExpansionSettings } from "../settings.ts";
import type { CartView } from "../view.ts";
import type { Cart } from "./cart.ts";

/** A ROM on /CS0 and /RD, or a pair of them on D15-D0. */
export class PlainRom extends PatchableRom implements Cart {
  readonly parts: Parts = { cart: this };

  constructor(
    context: DeviceContext,
    image: Uint8Array,
    private readonly width: ExpansionSettings["romWidth"],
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

  /** It has neither a switch nor a link port. */
  apply(): void {}

  /** As long as the image, or as far as it has been patched. */
  contents(): Uint8Array {
    const patched = Object.keys(this.state.patches).map(Number);
    return this.bytes.slice(0, Math.max(this.image.length, (patched.at(-1) ?? -1) + 1));
  }

  view(): CartView {
    const { length } = this.bytes;
    return {
      type: "rom",
      title: CART_TITLES.rom,
      map: [{ start: 0, length, kind: "rom", label: `${this.width}-bit ROM, ${formatSize(length)}` }],
      switchOn: null,
      bank: null,
      sramBytes: 0,
      flash: [],
      link: null,
    };
  }
}

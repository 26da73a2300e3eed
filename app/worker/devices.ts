import type { HookEntry, HookName } from "../debug/kernel/cart-hooks.ts";
import type { CartHeader } from "../formats/cart-header.ts";
import type { Region } from "../machine/bus/address-decoder.ts";
import type { ControlValues } from "../machine/bus/control-registers.ts";
import type { Picture } from "../machine/chips/chips.ts";
import { type ChangedRange, changedRanges } from "../machine/expansion/cart/compare.ts";
import type { DeviceReading } from "../machine/expansion/expansion-port.ts";
import type { CartView } from "../machine/expansion/view.ts";
import { Group } from "./group.ts";

export interface CartReport {
  header: CartHeader;
  entered: Record<HookName, HookEntry | null>;
  board: CartView;
  /** Where its offsets are now. */
  base: number;
}

/** Changes that are closer than this are listed as one. */
const GAP_BYTES = 256;

/** Looking disturbs nothing. */
export class DevicesApi extends Group {
  control(): ControlValues {
    return this.machine.control.state;
  }

  map(): { regions: Region[]; ramBytes: number; addressLines: number } {
    const { control, ramBytes, core } = this.machine;
    return { regions: control.decoder.map(), ramBytes, addressLines: core.systemBus.addressLines };
  }

  /** What a device gives to a panel of its own. Null if it is not fitted. */
  view(id: string): unknown {
    return this.machine.expansion.view(id);
  }

  reading(id: string): DeviceReading | null {
    return this.machine.expansion.reading(id);
  }

  /** The names of the devices that pull /IRQ10 low. */
  interrupters(): string[] {
    const { fitted, irq10 } = this.machine.expansion;
    return fitted.filter(({ id }) => irq10.state[id]).map(({ name }) => name);
  }

  /** The level of DREQ5. */
  dmaRequest(): boolean {
    return this.machine.chips.dma.state.portRequest;
  }

  cart(): CartReport | null {
    const { header, state } = this.debug.recording.hooks;
    const board = this.machine.expansion.cartView();
    const window = this.map().regions.find(
      (region) => region.kind === "systemBus" && region.device === "exp1",
    );
    return header && board && { header, entered: state, board, base: window?.start ?? 0x1f000000 };
  }

  cartContents(): Uint8Array | null {
    return this.machine.expansion.cartContents();
  }

  /** Against the image as it was opened. */
  cartChanges(): ChangedRange[] {
    const { cart } = this.debug.setup;
    const contents = this.cartContents();
    return cart && contents ? changedRanges(cart.original ?? cart.image, contents, GAP_BYTES) : [];
  }

  memoryCardContents(): Uint8Array | null {
    return this.machine.chips.memoryCardContents();
  }

  picture(): Picture {
    return this.machine.chips.picture();
  }
}

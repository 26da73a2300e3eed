import { BIOS_IMAGE, BIOS_LAYOUT } from "virtual:bios-image";
import { sameBytes } from "../formats/bytes.ts";
import type { Program } from "../formats/program.ts";
import type { MemoryPart } from "../machine/bus/margins.ts";
import type { Disc } from "../machine/chips/disc.ts";
import type { VideoStandard } from "../machine/chips/video-timing.ts";
import { changedRanges } from "../machine/expansion/cart/compare.ts";
import type { DeviceDefinition } from "../machine/expansion/definition.ts";
import {
  cartBoard,
  DEFAULT_EXPANSION_SETTINGS,
  type ExpansionSettings,
} from "../machine/expansion/settings.ts";
import type { Machine, MachineConfig } from "../machine/machine.ts";
import type { DebugInfo } from "./symbols.ts";

export interface NamedImage {
  name: string;
  image: Uint8Array;
  /** For one that was assembled here. */
  debugInfo?: DebugInfo;
}

export interface CartImage extends NamedImage {
  /** What it held before the guest first wrote to its flash. */
  original?: Uint8Array;
}

/** What is plugged in, and how the debugger helps it boot. Changing any of it resets the machine. */
export interface Setup {
  /** Null for the built-in BIOS. */
  bios: NamedImage | null;
  cart: CartImage | null;
  /** Started when the BIOS first reaches its shell. */
  program: { name: string; program: Program; debugInfo?: DebugInfo } | null;
  disc: { name: string; disc: Disc } | null;
  memoryCard: NamedImage | null;
  video: VideoStandard;
  expansion: ExpansionSettings;
  /** Devices besides the built-in ones, such as a user's. */
  devices: readonly DeviceDefinition[];
  /** Enters the cart's hooks even if the BIOS does not. */
  forceHooks: boolean;
  /** Turns on the BIOS's own TTY driver through C(1Bh). */
  kernelTty: boolean;
  /** The datasheet of the chip on the cart. An EXP1 access that is too fast for it is a problem. */
  cartPart: MemoryPart | null;
}

export type SetupChanges = Partial<Omit<Setup, "expansion">> & { expansion?: Partial<ExpansionSettings> };

export const DEFAULT_SETUP: Readonly<Setup> = {
  bios: null,
  cart: null,
  program: null,
  disc: null,
  memoryCard: null,
  video: "ntsc",
  expansion: DEFAULT_EXPANSION_SETTINGS,
  devices: [],
  forceHooks: false,
  kernelTty: false,
  cartPart: null,
};

/** The image of flash that has never been written. */
export function blankCart(): CartImage {
  return { name: "blank flash", image: new Uint8Array() };
}

export function changeSetup(setup: Readonly<Setup>, changes: SetupChanges): Setup {
  return { ...setup, ...changes, expansion: { ...setup.expansion, ...changes.expansion } };
}

/** The setup with what its flash and its memory card hold now, since both outlast a reset. */
export function withWrittenMedia(setup: Setup, { expansion, chips }: Machine): Setup {
  let { cart, memoryCard } = setup;
  const flash = cartBoard(setup.expansion.cartType).holds === "flash" ? expansion.cartContents() : null;
  if (cart && flash && changedRanges(cart.image, flash, flash.length).length > 0) {
    cart = { ...cart, image: flash, original: cart.original ?? cart.image };
  }
  const card = chips.memoryCardContents();
  if (memoryCard && card && !sameBytes(card, memoryCard.image)) memoryCard = { ...memoryCard, image: card };
  return cart === setup.cart && memoryCard === setup.memoryCard ? setup : { ...setup, cart, memoryCard };
}

export function machineConfig({
  bios,
  cart,
  disc,
  memoryCard,
  video,
  expansion,
  devices,
}: Setup): MachineConfig {
  return {
    bios: bios?.image ?? BIOS_IMAGE,
    biosLayout: bios ? undefined : BIOS_LAYOUT,
    cart: cart?.image ?? null,
    disc: disc?.disc ?? null,
    memoryCard: memoryCard?.image ?? null,
    video,
    expansion,
    devices,
  };
}

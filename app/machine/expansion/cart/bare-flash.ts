/**
 * One flash chip wired straight to the port, as on a home-made cart. It repeats through a larger window.
 *
 * Pins: as many address lines as the part has, D7-D0, /CS0 to /CE, /RD to /OE, and /WR0 to /WE.
 * Follows: the part's datasheet, as flash-parts.ts gives it.
 */
import { ADDRESS_LINES, type DeviceContext, type LineRange, type PlainMemory } from "../../device.ts";
import { formatSize } from "../../format.ts";
import type { Parts } from "../../state.ts";
import type { Cart, CartDefinition, Fact } from "../definition.ts";
import type { CartView } from "../view.ts";
import { FlashChip } from "./flash.ts";
import { flashFact } from "./flash-fact.ts";
import type { FlashPart } from "./flash-parts.ts";
import {
  checkFlash,
  FLASH_PART,
  FLASH_PROBLEMS,
  type FlashChoice,
  type FlashSockets,
  fitFlash,
} from "./flash-sockets.ts";

const SOCKET: FlashSockets = {
  name: "Bare flash",
  capacity: 8 * 1024 * 1024,
  single: "SST39SF040",
  pair: null,
};
const EVERYWHERE: LineRange = { start: 0, length: ADDRESS_LINES + 1 };

class BareFlash implements Cart {
  readonly state: FlashChip["state"];
  readonly parts: Parts;
  private readonly chip: FlashChip;
  private readonly mask: number;

  constructor(context: DeviceContext, part: FlashPart, image: Uint8Array) {
    this.chip = new FlashChip(context, part, 1, image);
    this.state = this.chip.state;
    this.parts = { flash1: this.chip };
    this.mask = part.bytes - 1;
  }

  read(address: number): number {
    return this.chip.read(address & this.mask);
  }

  peek(address: number): number {
    return this.chip.peek(address & this.mask);
  }

  write(address: number, byte: number): void {
    this.chip.write(address & this.mask, byte);
  }

  poke(address: number, byte: number): void {
    this.state.bytes[address & this.mask] = byte;
  }

  memoryAt(address: number): PlainMemory | null {
    const whole: PlainMemory = { ...EVERYWHERE, bytes: this.state.bytes, width: 1, isWritable: false };
    return this.chip.asMemory(whole, address, address & this.mask);
  }

  registersAround(): LineRange {
    return EVERYWHERE;
  }

  contents(): Uint8Array {
    return this.state.bytes.slice();
  }

  facts(): Fact[] {
    return [flashFact(this.chip, 0)];
  }

  view(): CartView {
    const chip = this.chip.view();
    const label = `${chip.part}, ${formatSize(chip.bytes)}`;
    const map = [{ start: 0, length: chip.bytes, kind: "flash" as const, label, flash: { chip: 0, at: 0 } }];
    return { map, switchOn: null, bank: null, sramBytes: 0, flash: [chip], link: null };
  }
}

export const BARE_FLASH: CartDefinition<Pick<FlashChoice, "flash">, never> = {
  id: "flash",
  name: SOCKET.name,
  summary: "One flash chip wired straight to the port.",
  width: 8,
  holds: "flash",
  problems: FLASH_PROBLEMS,
  settings: { flash: FLASH_PART },
  checkImage: (settings, length) => checkFlash(SOCKET, { flashChips: null, ...settings }, length),
  buildCart: (port, { flash }, image) =>
    new BareFlash(port, fitFlash(SOCKET, { flash, flashChips: 1 }, image.length).part, image),
};

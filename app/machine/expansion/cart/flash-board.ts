import { type DeviceContext, type LineRange, type PlainMemory, STEADY, UNSTEADY } from "../../device.ts";
import { hex } from "../../format.ts";
import type { Parts } from "../../state.ts";
import type { Cart, CartDefinition, Fact } from "../definition.ts";
import type { SettingTable } from "../setting.ts";
import type { CartRegion, CartView } from "../view.ts";
import { FlashChip } from "./flash.ts";
import { flashFact } from "./flash-fact.ts";
import {
  checkFlash,
  FLASH_CHIPS,
  FLASH_PART,
  FLASH_PROBLEMS,
  type FlashChoice,
  type FlashSockets,
  fitFlash,
} from "./flash-sockets.ts";
import { CART_INPUTS, type CartInput } from "./inputs.ts";
import type { PcLink } from "./pc-link.ts";

/** The boards decode A18-A0, and lay them out in quarters. */
const BOARD_BYTES = 0x80000;
export const QUARTER = BOARD_BYTES / 4;
/** What `flashAddress` and `sramAddress` give where that memory is not selected. */
export const DESELECTED = -1;

/** A port that drives D0 alone. */
export function bitZero(set: boolean): number {
  return set ? 0xff : 0xfe;
}

export interface CheatCartSettings extends FlashChoice {
  /** Where the switch is at reset. */
  cartSwitch: boolean;
}

export const CHEAT_CART_SETTINGS: SettingTable<CheatCartSettings> = {
  flash: FLASH_PART,
  flashChips: FLASH_CHIPS,
  cartSwitch: {
    title: "Switch on at reset",
    flag: "--cart-switch <position>",
    help: "the cart's switch, on by default",
    default: true,
  },
};

export type CheatCart<Settings = CheatCartSettings> = CartDefinition<Settings, CartInput>;

/** What the definitions of the cheat carts have in common. */
export function cheatCart(sockets: FlashSockets): Omit<CheatCart, "id" | "buildCart"> {
  return {
    name: sockets.name,
    width: 8,
    holds: "flash",
    problems: FLASH_PROBLEMS,
    settings: CHEAT_CART_SETTINGS,
    inputs: CART_INPUTS,
    checkImage: (settings, length) => checkFlash(sockets, settings, length),
  };
}

/** What the cheat carts have in common: one or two 8-bit flash chips, a switch and a link port. */
export abstract class FlashBoard<Link extends PcLink> implements Cart<CartInput> {
  readonly state: { switchOn: boolean; bank: number; sram: Uint8Array };
  private readonly chips: FlashChip[];
  private readonly chipBytes: number;

  constructor(
    protected readonly context: DeviceContext,
    sockets: FlashSockets,
    settings: CheatCartSettings,
    image: Uint8Array,
    protected readonly link: Link,
    sramBytes: number,
  ) {
    const fit = fitFlash(sockets, settings, image.length);
    const { bytes } = fit.part;
    this.chipBytes = bytes;
    this.chips = Array.from({ length: fit.chips }, (_, index) => {
      return new FlashChip(context, fit.part, index + 1, image.subarray(index * bytes, (index + 1) * bytes));
    });
    this.state = { switchOn: settings.cartSwitch, bank: 0, sram: context.allocate(sramBytes) };
  }

  /** Where an offset on the board lies in its flash, taken as one run of bytes, or `DESELECTED`. */
  protected abstract flashAddress(offset: number): number;
  /** Where an offset that is not flash lies in the board's RAM, or `DESELECTED`. */
  protected abstract sramAddress(offset: number): number;
  /** Reading a port has no side effects. */
  protected abstract readPort(offset: number): number;
  protected abstract writePort(offset: number, byte: number): void;
  /** What answers in a quarter that is not flash. */
  protected abstract describeOther(start: number): CartRegion[];
  protected abstract describeBank(): string | null;

  get parts(): Parts {
    const chips = this.chips.map((chip, index) => [`flash${index + 1}`, chip]);
    return { cart: this, link: this.link, ...Object.fromEntries(chips) };
  }

  read(address: number): number {
    const offset = address & (BOARD_BYTES - 1);
    const at = this.flashAddress(offset);
    if (at !== DESELECTED) return this.chipAt(at).read(this.within(at));
    const inSram = this.sramAddress(offset);
    return inSram === DESELECTED ? this.readPort(offset) : this.state.sram[inSram];
  }

  peek(address: number): number {
    const at = this.flashAddress(address & (BOARD_BYTES - 1));
    return at === DESELECTED ? this.read(address) : this.chipAt(at).peek(this.within(at));
  }

  write(address: number, byte: number): void {
    const offset = address & (BOARD_BYTES - 1);
    const at = this.flashAddress(offset);
    if (at !== DESELECTED) this.chipAt(at).write(this.within(at), byte);
    else if (this.holdsMemory(address)) this.poke(address, byte);
    else {
      const { bank } = this.state;
      this.writePort(offset, byte);
      if (this.state.bank !== bank) this.context.remap();
    }
  }

  memoryAt(address: number): PlainMemory | null {
    const start = address & -QUARTER;
    const offset = start & (BOARD_BYTES - 1);
    const quarter = (bytes: Uint8Array, from: number, isWritable: boolean): PlainMemory => {
      return { start, length: QUARTER, bytes: bytes.subarray(from, from + QUARTER), width: 1, isWritable };
    };
    const at = this.flashAddress(offset);
    if (at !== DESELECTED) {
      const chip = this.chipAt(at);
      const whole = quarter(chip.state.bytes, this.within(at), false);
      return chip.asMemory(whole, address, this.within(at + address - start));
    }
    const inSram = this.sramAddress(offset);
    return inSram === DESELECTED ? null : quarter(this.state.sram, inSram, true);
  }

  registersAround(address: number): LineRange {
    return { start: address & -QUARTER, length: QUARTER };
  }

  steadyUntil(address: number): number {
    return this.holdsMemory(address) ? UNSTEADY : STEADY;
  }

  holdsMemory(address: number): boolean {
    const offset = address & (BOARD_BYTES - 1);
    return this.flashAddress(offset) !== DESELECTED || this.sramAddress(offset) !== DESELECTED;
  }

  poke(address: number, byte: number): void {
    const offset = address & (BOARD_BYTES - 1);
    const at = this.flashAddress(offset);
    if (at !== DESELECTED) this.chipAt(at).state.bytes[this.within(at)] = byte;
    else if (this.holdsMemory(address)) this.state.sram[this.sramAddress(offset)] = byte;
  }

  apply(input: CartInput): void {
    if (input.kind === "cartSwitch") this.state.switchOn = input.on;
    else this.link.apply(input);
  }

  contents(): Uint8Array {
    const image = new Uint8Array(this.chips.length * this.chipBytes);
    for (const [index, chip] of this.chips.entries()) image.set(chip.state.bytes, index * this.chipBytes);
    return image;
  }

  view(): CartView {
    const { switchOn, bank, sram } = this.state;
    const meaning = this.describeBank();
    return {
      map: [0, 1, 2, 3].flatMap((quarter) => this.describeQuarter(quarter * QUARTER)),
      switchOn,
      bank: meaning === null ? null : { value: bank, meaning },
      sramBytes: sram.length,
      flash: this.chips.map((chip) => chip.view()),
      link: this.link.view(),
    };
  }

  facts(): Fact[] {
    const bank = this.describeBank();
    const mapping: Fact[] = bank === null ? [] : [["Mapped", bank]];
    return [...this.chips.map(flashFact), ...mapping];
  }

  protected describeFlash(at: number): string {
    const mirror = at >= this.chips.length * this.chipBytes ? " (mirror)" : "";
    const chip = this.chips.indexOf(this.chipAt(at)) + 1;
    return `Flash chip ${chip}, ${quarterRange(this.within(at), this.chipBytes)}${mirror}`;
  }

  /** A lone chip ignores the address lines that it lacks. */
  private chipAt(at: number): FlashChip {
    return this.chips[at < this.chipBytes ? 0 : this.chips.length - 1];
  }

  private within(at: number): number {
    return at & (this.chipBytes - 1);
  }

  private describeQuarter(start: number): CartRegion[] {
    const at = this.flashAddress(start);
    if (at === DESELECTED) return this.describeOther(start);
    const flash = { chip: this.chips.indexOf(this.chipAt(at)), at: this.within(at) };
    return [{ start, length: QUARTER, kind: "flash", label: this.describeFlash(at), flash }];
  }
}

/** "20000h-3FFFFh", or less of a chip that is smaller. */
export function quarterRange(start: number, chipBytes: number = QUARTER): string {
  return `${hex(start, 5)}h-${hex(start + Math.min(chipBytes, QUARTER) - 1, 5)}h`;
}

import { type DeviceContext, type PlainMemory, STEADY, UNSTEADY, WR0 } from "../../device.ts";
import { hex } from "../../format.ts";
import type { Parts } from "../../state.ts";
import { OPEN_HIGH_BYTE } from "../byte-device.ts";
import { CART_TITLES, type CartType, type ExpansionSettings, fitFlash } from "../settings.ts";
import type { CartRegion, CartView } from "../view.ts";
import type { Cart, CartInput } from "./cart.ts";
import { FlashChip } from "./flash.ts";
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

/** What the cheat carts have in common: one or two 8-bit flash chips, a switch and a link port. */
export abstract class FlashBoard<Link extends PcLink> implements Cart {
  readonly state: { switchOn: boolean; bank: number; sram: Uint8Array };
  private readonly chips: FlashChip[];
  private readonly chipBytes: number;

  constructor(
    protected readonly context: DeviceContext,
    private readonly type: Exclude<CartType, "rom">,
    settings: ExpansionSettings,
    image: Uint8Array,
    protected readonly link: Link,
    sramBytes: number,
  ) {
    const fit = fitFlash(type, settings, image.length);
    if (typeof fit === "string") throw new RangeError(fit);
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
    if (at !== DESELECTED) return OPEN_HIGH_BYTE | this.chipAt(at).read(this.within(at));
    const inSram = this.sramAddress(offset);
    return OPEN_HIGH_BYTE | (inSram === DESELECTED ? this.readPort(offset) : this.state.sram[inSram]);
  }

  peek(address: number): number {
    const at = this.flashAddress(address & (BOARD_BYTES - 1));
    return at === DESELECTED ? this.read(address) : OPEN_HIGH_BYTE | this.chipAt(at).peek(this.within(at));
  }

  write(address: number, data: number, strobes: number): void {
    if (!(strobes & WR0)) return;
    const offset = address & (BOARD_BYTES - 1);
    const at = this.flashAddress(offset);
    if (at !== DESELECTED) this.chipAt(at).write(this.within(at), data & 0xff);
    else if (this.holdsMemory(address)) this.poke(address, data & 0xff);
    else {
      const { bank } = this.state;
      this.writePort(offset, data & 0xff);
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
      type: this.type,
      title: CART_TITLES[this.type],
      map: [0, 1, 2, 3].flatMap((quarter) => this.describeQuarter(quarter * QUARTER)),
      switchOn,
      bank: meaning === null ? null : { value: bank, meaning },
      sramBytes: sram.length,
      flash: this.chips.map((chip) => chip.view()),
      link: this.link.view(),
    };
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
    return [{ start, length: QUARTER, kind: "flash", label: this.describeFlash(at) }];
  }
}

/** "20000h-3FFFFh", or less of a chip that is smaller. */
export function quarterRange(start: number, chipBytes: number = QUARTER): string {
  return `${hex(start, 5)}h-${hex(start + Math.min(chipBytes, QUARTER) - 1, 5)}h`;
}

/**
 * The Xplorer: 256 KiB of flash in place, and a 128 KiB window on the rest of it or on SRAM.
 *
 * Pins: A18-A0, D7-D0, /CS0, /RD and /WR0; a switch; DATA0-7, /SEL, SLCT, PE, BUSY and /ACK on a DB25.
 * Follows: psx-spx, "Cheat Devices - Xplorer Memory and I/O Map".
 */
import type { DeviceContext } from "../../device.ts";
import { hex } from "../../format.ts";
import type { Field } from "../../register-table.ts";
import { OPEN_BYTE } from "../byte-device.ts";
import { flag } from "../fields.ts";
import type { CartRegion } from "../view.ts";
import {
  bitZero,
  CHEAT_CART_SETTINGS,
  type CheatCart,
  type CheatCartSettings,
  cheatCart,
  DESELECTED,
  FlashBoard,
  QUARTER,
  quarterRange,
} from "./flash-board.ts";
import { FLASH_PROBLEMS, type FlashSockets } from "./flash-sockets.ts";
import { cartRegister, FROM_PC, HANDSHAKE, SWITCH } from "./ports.ts";
import { XplorerLink } from "./xplorer-link.ts";

const WINDOW_START = 2 * QUARTER;
const PORTS_START = 3 * QUARTER;
const PORTS_BYTES = QUARTER / 2;
const DECODED = 7;
const Port = { switch: 0, data: 1, handshake: 2 } as const;

/** The latch at 1F060001h. */
const Latch = { toPc: 0x0f, sram: 0x10, flashA17: 0x20, sramA17: 0x40 } as const;
const SRAM_BANK_SHIFT = 6;

const LATCH_FIELDS: readonly Field[] = [
  { name: "To the PC", short: "pc", low: 0, bits: 4, meaning: "The link's SLCT, PE, BUSY and /ACK pins." },
  flag("SRAM", "sram", 4, "The window shows SRAM instead of flash."),
  flag("Flash A17", "a17", 5, "The window shows the last 128 KiB of flash."),
  {
    name: "SRAM bank",
    short: "bank",
    low: SRAM_BANK_SHIFT,
    bits: 2,
    meaning: "A17 and A18 of the SRAM. A 128 KiB chip has a chip enable in place of A17.",
  },
];

interface XplorerSettings extends CheatCartSettings {
  /** FX boards have 128 KiB; the PCB takes 512. */
  xplorerSramKiB: 0 | 128 | 512;
}

const SOCKETS: FlashSockets = {
  name: "Xplorer",
  capacity: 4 * QUARTER,
  single: "SST29EE020",
  pair: "SST29EE020",
};

class XplorerBoard extends FlashBoard<XplorerLink> {
  constructor(context: DeviceContext, settings: XplorerSettings, image: Uint8Array) {
    const sramBytes = settings.xplorerSramKiB * 1024;
    super(context, SOCKETS, settings, image, new XplorerLink(context.scheduler), sramBytes);
  }

  /** Where the window lies in SRAM. A 128 KiB chip has its second chip enable where a larger one has A17. */
  private get sramStart(): number {
    const { bank, sram } = this.state;
    if (sram.length > QUARTER) return (bank >> SRAM_BANK_SHIFT) * QUARTER;
    return sram.length > 0 && bank & Latch.sramA17 ? 0 : DESELECTED;
  }

  protected flashAddress(offset: number): number {
    if (offset < WINDOW_START) return offset;
    const { bank } = this.state;
    if (offset >= PORTS_START || bank & Latch.sram) return DESELECTED;
    return bank & Latch.flashA17 ? offset + QUARTER : offset;
  }

  protected sramAddress(offset: number): number {
    const { sramStart } = this;
    return offset >= PORTS_START || sramStart === DESELECTED ? DESELECTED : sramStart + offset - WINDOW_START;
  }

  protected readPort(offset: number): number {
    switch (portAt(offset)) {
      case Port.switch:
        return bitZero(this.state.switchOn);
      case Port.data:
        return this.link.state.dataIn;
      case Port.handshake:
        return bitZero(this.link.state.handshakeIn === 1);
      default:
        return OPEN_BYTE;
    }
  }

  protected writePort(offset: number, byte: number): void {
    if (offset < PORTS_START) {
      if (this.state.sram.length > 0) this.explainSramOff(offset);
    } else if (portAt(offset) === Port.data) {
      this.state.bank = byte;
      this.link.output(byte & Latch.toPc);
    }
  }

  registerValues(): Record<string, number> {
    return { XPLORER_LATCH: this.state.bank };
  }

  protected describeOther(start: number): CartRegion[] {
    if (start === WINDOW_START) {
      const kind = this.sramStart === DESELECTED ? "open" : "sram";
      return [{ start, length: QUARTER, kind, label: this.describeBank() }];
    }
    const label = "Switch at +0, link data and latch at +1, link handshake at +2";
    return [
      { start, length: PORTS_BYTES, kind: "io", label },
      { start: start + PORTS_BYTES, length: PORTS_BYTES, kind: "open", label: "Nothing" },
    ];
  }

  protected describeBank(): string {
    const { bank, sram } = this.state;
    if (!(bank & Latch.sram)) return this.describeFlash(this.flashAddress(WINDOW_START));
    if (this.sramStart !== DESELECTED) return `SRAM, ${quarterRange(this.sramStart)}`;
    return sram.length > 0 ? "SRAM, switched off by latch bit 6" : "SRAM, not fitted";
  }

  private explainSramOff(offset: number): void {
    const { bank } = this.state;
    this.context.probe.problem({
      code: "xplorer-sram-off",
      explain: () =>
        `A write to ${hex(offset, 5)}h of the Xplorer was lost: the latch holds ${hex(bank, 2)}h, and a ` +
        `128 KiB SRAM needs bit 6 as its chip enable. Write ${hex(bank | Latch.sramA17, 2)}h to 1F060001h.`,
    });
  }
}

function portAt(offset: number): number | null {
  return offset >= PORTS_START && offset < PORTS_START + PORTS_BYTES ? offset & DECODED : null;
}

export const XPLORER: CheatCart<XplorerSettings> = {
  ...cheatCart(SOCKETS),
  id: "xplorer",
  summary: "A cheat cart with up to 512 KiB of flash, SRAM behind a window, a switch and a parallel port.",
  problems: [...FLASH_PROBLEMS, "xplorer-sram-off"],
  settings: {
    ...CHEAT_CART_SETTINGS,
    xplorerSramKiB: {
      title: "SRAM",
      flag: "--xplorer-sram-kib <n>",
      help: "an Xplorer's SRAM, 128 by default",
      default: 128,
      choices: [0, 128, 512],
      describe: (size) => `${size} KiB SRAM`,
    },
  },
  registers: [
    cartRegister("XPLORER_SWITCH", "Xplorer switch", PORTS_START + Port.switch, "read", SWITCH),
    cartRegister("XPLORER_DATA_IN", "Xplorer link data in", PORTS_START + Port.data, "read", FROM_PC),
    cartRegister("XPLORER_LATCH", "Xplorer latch", PORTS_START + Port.data, "write", LATCH_FIELDS),
    cartRegister("XPLORER_HANDSHAKE", "Xplorer link status", PORTS_START + Port.handshake, "read", HANDSHAKE),
  ],
  buildCart: (port, settings, image) => new XplorerBoard(port, settings, image),
};

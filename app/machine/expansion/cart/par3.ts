/**
 * The Datel PAR3: two banks of flash, and 128 KiB of RAM.
 *
 * Pins: A18-A0, D7-D0, /CS0, /RD and /WR0; a button; DATA0-7, STB and ACK on a DB25 for the Comms Link.
 * Follows: psx-spx, "Cheat Devices - Datel I/O".
 */
import type { DeviceContext } from "../../device.ts";
import { OPEN_BYTE } from "../byte-device.ts";
import { byteField } from "../fields.ts";
import type { CartRegion } from "../view.ts";
import { CommsLink } from "./comms-link.ts";
import {
  bitZero,
  type CheatCart,
  type CheatCartSettings,
  cheatCart,
  DESELECTED,
  FlashBoard,
  QUARTER,
} from "./flash-board.ts";
import type { FlashSockets } from "./flash-sockets.ts";
import { cartRegister, FROM_PC, HANDSHAKE, SWITCH, TO_PC } from "./ports.ts";

const BANK_BYTES = 2 * QUARTER;
const RAM_START = 2 * QUARTER;
const PORTS_START = 3 * QUARTER;
/** Each port is eight bytes wide, and they repeat every 40h. */
const DECODED = 0x38;
const Port = { dataIn: 0x00, dataOut: 0x08, strobe: 0x10, button: 0x18, bank: 0x30, unknown: 0x38 } as const;

/** The bank register holds 3 for the start-up ROM and 1 for the run-time ROM, so this bit tells them apart. */
const START_UP = 2;
const BANK_AT_RESET = 3;
const UNPLUGGED_DATA = 0x01;
const UNKNOWN_PORT_VALUE = 0xfc;

const SOCKETS: FlashSockets = { name: "Datel PAR3", capacity: 4 * QUARTER, single: "SST28SF040", pair: null };

class Par3Board extends FlashBoard<CommsLink> {
  constructor(context: DeviceContext, settings: CheatCartSettings, image: Uint8Array) {
    super(context, SOCKETS, settings, image, new CommsLink(context.scheduler, UNPLUGGED_DATA), QUARTER);
    this.state.bank = BANK_AT_RESET;
  }

  protected flashAddress(offset: number): number {
    if (offset >= BANK_BYTES) return DESELECTED;
    return this.state.bank & START_UP ? offset : BANK_BYTES + offset;
  }

  protected sramAddress(offset: number): number {
    return offset < PORTS_START ? offset - RAM_START : DESELECTED;
  }

  protected readPort(offset: number): number {
    switch (offset & DECODED) {
      case Port.dataIn:
        return this.link.state.dataIn;
      case Port.strobe:
        return bitZero(this.link.state.handshakeIn === 1);
      case Port.button:
        return bitZero(this.state.switchOn);
      case Port.unknown:
        return UNKNOWN_PORT_VALUE;
      default:
        return OPEN_BYTE;
    }
  }

  protected writePort(offset: number, byte: number): void {
    if ((offset & DECODED) === Port.dataOut) this.link.output(byte);
    else if ((offset & DECODED) === Port.bank) this.state.bank = byte;
  }

  registerValues(): Record<string, number> {
    return { PAR3_DATA_OUT: this.link.state.dataOut, PAR3_BANK: this.state.bank };
  }

  protected describeOther(start: number): CartRegion[] {
    if (start === RAM_START) return [{ start, length: QUARTER, kind: "sram", label: "RAM" }];
    const label = "Link in at +00h, out at +08h, STB at +10h, button at +18h, bank at +30h";
    return [{ start, length: QUARTER, kind: "io", label }];
  }

  protected describeBank(): string {
    return this.state.bank & START_UP ? "Start-up ROM" : "Run-time ROM";
  }
}

export const PAR3: CheatCart = {
  ...cheatCart(SOCKETS),
  id: "par3",
  summary: "A cheat cart with 512 KiB of flash in two banks, 128 KiB of RAM and the Comms Link port.",
  registers: [
    cartRegister("PAR3_DATA_IN", "PAR3 link data in", PORTS_START + Port.dataIn, "read", FROM_PC),
    cartRegister("PAR3_DATA_OUT", "PAR3 link data out", PORTS_START + Port.dataOut, "write", TO_PC),
    cartRegister("PAR3_STB", "PAR3 link status", PORTS_START + Port.strobe, "read", HANDSHAKE),
    cartRegister("PAR3_BUTTON", "PAR3 button", PORTS_START + Port.button, "read", SWITCH),
    cartRegister("PAR3_BANK", "PAR3 flash bank", PORTS_START + Port.bank, "write", [
      byteField("Bank", "3 maps the start-up ROM, and 1 the run-time ROM."),
    ]),
  ],
  buildCart: (port, settings, image) => new Par3Board(port, settings, image),
};

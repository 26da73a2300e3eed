/**
 * The Datel PAR2 and its clones. A17 selects the ports, so the flash lies in two halves with a gap between.
 *
 * Pins: A18-A0, D7-D0, /CS0, /RD and /WR0; a switch; DATA0-7, STB and ACK on a DB25 for the Comms Link.
 * Follows: psx-spx, "Cheat Devices - Datel I/O".
 */
import type { DeviceContext } from "../../device.ts";
import { OPEN_BYTE } from "../byte-device.ts";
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

const A17 = QUARTER;
const A18 = 2 * QUARTER;
const Port = { strobe: 0x20010, switch: 0x20018, dataIn: 0x60000, dataOut: 0x60008 } as const;
/** The only address lines that reach the board's logic chip. */
const DECODED = A18 | A17 | 0x18;

const SOCKETS: FlashSockets = {
  name: "Datel PAR2",
  capacity: 2 * QUARTER,
  single: "SST29EE020",
  pair: "SST29EE010",
};

class DatelBoard extends FlashBoard<CommsLink> {
  constructor(context: DeviceContext, settings: CheatCartSettings, image: Uint8Array) {
    super(context, SOCKETS, settings, image, new CommsLink(context.scheduler, OPEN_BYTE), 0);
  }

  protected flashAddress(offset: number): number {
    return offset & A17 ? DESELECTED : ((offset & A18) >> 1) | (offset & (QUARTER - 1));
  }

  protected sramAddress(): number {
    return DESELECTED;
  }

  protected readPort(offset: number): number {
    switch (offset & DECODED) {
      case Port.strobe:
        return bitZero(this.link.state.handshakeIn === 1);
      case Port.switch:
        return bitZero(this.state.switchOn);
      case Port.dataIn:
        return this.link.state.dataIn;
      default:
        return OPEN_BYTE;
    }
  }

  protected writePort(offset: number, byte: number): void {
    if ((offset & DECODED) === Port.dataOut) this.link.output(byte);
  }

  registerValues(): Record<string, number> {
    return { DATEL_DATA_OUT: this.link.state.dataOut };
  }

  protected describeOther(start: number): CartRegion[] {
    const label = start & A18 ? "Link data in at +00h, out at +08h" : "Link STB at +10h, switch at +18h";
    return [{ start, length: QUARTER, kind: "io", label }];
  }

  protected describeBank(): null {
    return null;
  }
}

export const DATEL: CheatCart = {
  ...cheatCart(SOCKETS),
  id: "datel",
  summary: "A cheat cart with 256 KiB of flash in one or two chips, a switch and the Comms Link port.",
  registers: [
    cartRegister("DATEL_STB", "Datel link status", Port.strobe, "read", HANDSHAKE),
    cartRegister("DATEL_SWITCH", "Datel switch", Port.switch, "read", SWITCH),
    cartRegister("DATEL_DATA_IN", "Datel link data in", Port.dataIn, "read", FROM_PC),
    cartRegister("DATEL_DATA_OUT", "Datel link data out", Port.dataOut, "write", TO_PC),
  ],
  buildCart: (port, settings, image) => new DatelBoard(port, settings, image),
};

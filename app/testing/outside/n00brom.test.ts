import CRC32 from "crc-32";
import { describe, expect, type TestContext, test } from "vitest";
import type { SetupChanges } from "../../debug/setup.ts";
import { PAD_BUTTONS, type PadButton } from "../../machine/chips/chips.ts";
import { concat, patched } from "../sample-files.ts";
import { TestMachine } from "../test-machine.ts";
import { BIOSES } from "./bioses.ts";
import { GREETING, greeterExe } from "./greeter.ts";
import { asShown, readScreen } from "./n00brom-screen.ts";
import { outside } from "./outside-files.ts";

const HOME_PROMPT = asShown("Press SELECT for ROM menu...");
/** Two of the settings that the image keeps, as an offset and a value. */
const TTY_ON_SIO1 = [0x102, 1] as const;
const XPLORER_BOARD = [0x105, 2] as const;
const ACK = 8;

class N00brom extends TestMachine {
  constructor(context: TestContext, setup: SetupChanges, setting?: readonly [number, number]) {
    const { name, image } = outside.read(context, "n00brom.rom");
    super({ cart: { name, image: setting ? image.with(...setting) : image }, ...setup });
  }

  get lines() {
    return readScreen(this.setup.cart?.image as Uint8Array, this.machine.chips.picture());
  }

  waitFor(what: string, isSo: () => boolean, pace = 0.25) {
    for (let seconds = 0; !isSo(); seconds += pace) {
      if (seconds > 3) throw new Error(`No ${what}: ${this.problemCodes} ${this.lines}`);
      this.runFor(pace);
    }
    return this;
  }

  home() {
    return this.waitFor("home screen", () => this.lines.includes(HOME_PROMPT));
  }

  press(button: PadButton) {
    for (const buttons of [PAD_BUTTONS[button], 0]) {
      this.input({ kind: "pad", buttons });
      this.runFor(0.07);
    }
    return this;
  }

  menu() {
    return this.press("select").waitFor("menu", () =>
      this.lines.some((line) => line.startsWith(asShown("EEPROM"))),
    );
  }

  /** Its handshake idles high, the other way up from the Xplorer's own firmware, so the pins are driven directly. */
  sendOnXplorerPort(bytes: Uint8Array) {
    const acknowledges = () => ((this.machine.expansion.cartView()?.link?.dataOut ?? 0) & ACK) !== 0;
    for (const data of bytes) {
      this.input({ kind: "linkPins", data, handshake: 0 });
      this.waitFor("/ACK", acknowledges, 1e-5);
      this.input({ kind: "linkPins", data, handshake: 1 });
      this.waitFor("end of /ACK", () => !acknowledges(), 1e-5);
    }
    return this;
  }
}

/** Its loaders take the EXE header's fields, the code's CRC and a word of flags, and then the code. */
function upload() {
  const exe = greeterExe();
  const code = exe.subarray(0x800);
  return {
    header: concat(exe.subarray(0x10, 0x4c), patched(new Uint8Array(8), { 0: CRC32.buf(code) })),
    code,
  };
}

describe.for(BIOSES)("n00bROM on $name", ({ setup }) => {
  test("shows its home screen", (context) => {
    const cart = new N00brom(context, setup(context)).home();
    expect(cart.lines[0]).toMatch(/^n00bR0M .* by Lameguy64$/);
    expect(cart.problemCodes).toEqual([]);
  });

  test.for([
    { cartType: "datel", flash: "AT29C010A", chip: "Atmel AT29C010A", board: "PAR/Gameshark" },
    { cartType: "datel", flash: "SST29EE020", chip: "SST 29EE020", board: "PAR/Gameshark" },
    { cartType: "xplorer", flash: "W29C040", chip: "Winbond W29C040", board: "Xplorer FX" },
  ] as const)("names the $flash of a $cartType board in its menu", (fitted, context) => {
    const { cartType, flash, chip, board } = fitted;
    const cart = new N00brom(context, { ...setup(context), expansion: { cartType, flash } }).home().menu();
    expect(cart.lines).toEqual(expect.arrayContaining([`EEPROM: ${chip}`, `Cart: ${board}`].map(asShown)));
    expect(cart.problemCodes).toEqual([]);
  });

  test("runs a program uploaded over SIO1, and redirects its TTY there", (context) => {
    const { header, code } = upload();
    const cart = new N00brom(context, setup(context), TTY_ON_SIO1).home().type("MEXE", "sio1").runUntil("K");
    for (const part of [header, code]) {
      cart.input({ kind: "type", channel: "sio1", bytes: [...part] });
      cart.runFor(0.02);
    }
    cart.runUntil(GREETING).runFor(0.01);
    expect(cart.text("sio1")).toContain(GREETING);
  });

  test("runs a program uploaded over the Xplorer's port", (context) => {
    const { header, code } = upload();
    const expansion = { cartType: "xplorer" } as const;
    const cart = new N00brom(context, { ...setup(context), expansion }, XPLORER_BOARD);
    cart.input({ kind: "linkPins", data: 0, handshake: 1 });
    cart.home().sendOnXplorerPort(concat(new TextEncoder().encode("E"), header, code));
    expect(cart.runUntil(GREETING).text("kernel")).toContain(GREETING);
  });
});

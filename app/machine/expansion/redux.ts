/**
 * PCSX-Redux's test ports at 1F802080h: a console, a debug break, an exit code and a message.
 *
 * Pins: none, since only emulators have them. They take whole CPU accesses, not beats.
 * Follows: psx-spx, "EXP2 PCSX-Redux Emulation Expansion".
 */
import type { AccessSize, WholePort } from "../device.ts";
import { count, hex } from "../format.ts";
import type { Register } from "../register-table.ts";
import { OPEN_BYTE } from "./byte-device.ts";
import type { Claim, Device, DeviceDefinition, DevicePort, Fact } from "./definition.ts";
import { busAddress } from "./fields.ts";

function port(
  name: string,
  title: string,
  offset: number,
  bytes: AccessSize,
  access: Register["access"],
  meaning: string,
): Register {
  const fields = [{ name: "Value", short: "value", low: 0, bits: bytes * 8, meaning }];
  return {
    name: `REDUX_${name}`,
    title: `Redux ${title}`,
    address: 0x1f802080 + offset,
    bytes,
    access,
    fields,
  };
}

const ID = port("ID", "ID", 0, 4, "read", 'Reads "PCSX".');
const PUTCHAR = port("PUTCHAR", "console putchar", 0, 1, "write", "Prints this character.");
const BREAK = port("BREAK", "debug break", 1, 1, "write", "Any write pauses the machine.");
const EXIT = port("EXIT", "exit code", 2, 2, "write", "Ends the run with this code, a byte or a halfword.");
const MESSAGE = port(
  "MESSAGE",
  "message",
  4,
  4,
  "write",
  "Shows the zero-terminated string at this address.",
);

const ID_TEXT = "PCSX";
const MAX_MESSAGE_BYTES = 4096;

class ReduxPorts implements WholePort {
  readonly state = { exitCode: null as number | null, lastMessage: null as string | null, breaks: 0 };

  constructor(private readonly context: DevicePort) {}

  read(address: number, size: AccessSize): number {
    return this.peek(address, size);
  }

  peek(address: number, size: AccessSize): number {
    const first = address - busAddress(ID);
    let value = 0;
    for (let index = first + size - 1; index >= first; index--) {
      value = (value << 8) | (index < ID_TEXT.length ? ID_TEXT.charCodeAt(index) : OPEN_BYTE);
    }
    return value >>> 0;
  }

  write(address: number, value: number, size: AccessSize): void {
    switch (address) {
      case busAddress(PUTCHAR):
        this.context.probe.tty("redux", value & 0xff);
        break;
      case busAddress(BREAK):
        this.state.breaks++;
        this.context.halt({ reason: "break" });
        break;
      case busAddress(EXIT):
        this.state.exitCode = value & (size === 1 ? 0xff : 0xffff);
        this.context.flushOutput();
        this.context.halt({ reason: "exit", code: this.state.exitCode });
        break;
      case busAddress(MESSAGE):
        if (size === MESSAGE.bytes) this.showMessage(value >>> 0);
        else this.refuseMessage(`only ${size * 8} bits, which cannot hold a pointer`);
        break;
    }
  }

  private showMessage(pointer: number): void {
    if (this.context.peekByte(pointer) === undefined) {
      this.refuseMessage(`${hex(pointer)}h, where nothing is mapped`);
      return;
    }
    const bytes: number[] = [];
    while (bytes.length < MAX_MESSAGE_BYTES) {
      const byte = this.context.peekByte((pointer + bytes.length) >>> 0);
      if (!byte) break;
      bytes.push(byte);
    }
    this.state.lastMessage = new TextDecoder().decode(Uint8Array.from(bytes));
    this.context.probe.message(this.state.lastMessage);
  }

  private refuseMessage(given: string): void {
    this.context.probe.problem({
      code: "redux-bad-message",
      explain: () =>
        `The Redux message port at ${hex(MESSAGE.address)}h was given ${given}. ` +
        "Store the address of a zero-terminated string there with sw.",
    });
  }
}

function buildPorts(port: DevicePort): Device {
  const ports = new ReduxPorts(port);
  const { state } = ports;
  return {
    state,
    wholePort: () => ports,
    // Only an access that began below the ports comes as beats.
    read: () => OPEN_BYTE,
    peek: () => OPEN_BYTE,
    write: () => {},
    facts: (): Fact[] => [
      ["Exit code", `${state.exitCode ?? "none"}`],
      ["So far", count(state.breaks, "debug break")],
      ["Last message", state.lastMessage ?? "none"],
    ],
  };
}

const MODES = { window: "Inside EXP2's window", always: "Always", off: "Off" };

export const REDUX: DeviceDefinition<{ reduxPorts: keyof typeof MODES }, never> = {
  id: "redux",
  name: "Redux ports",
  summary: "The emulator PCSX-Redux's own ports, by which a test prints, pauses and exits.",
  width: 8,
  registers: [ID, PUTCHAR, BREAK, EXIT, MESSAGE],
  channels: [{ name: "redux", title: "Redux" }],
  problems: ["redux-bad-message"],
  settings: {
    reduxPorts: {
      title: "Redux ports",
      flag: "--redux-ports <mode>",
      help: "by default they answer inside EXP2's window",
      default: "window",
      choices: ["window", "always", "off"],
      describe: (mode) => MODES[mode],
    },
  },
  claims({ reduxPorts }): Claim[] {
    if (reduxPorts === "off") return [];
    const ignoresWindow = reduxPorts === "always";
    return [
      { address: PUTCHAR.address, size: 1, ignoresWindow },
      // These stop the run or read memory, so they must act in order.
      { address: BREAK.address, size: 7, ignoresWindow, isAwaited: true },
    ];
  },
  build: buildPorts,
};

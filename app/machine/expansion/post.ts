/**
 * The latches that drive a boot-stage display: POST, the DTL-H2000's LED, and the PS2's POST2 and POST3.
 *
 * Pins: D7-D0 and /WR0, with every address line decoded. Only the LED can be read back.
 * Follows: psx-spx, "EXP2 Post Registers".
 */
import { hex } from "../format.ts";
import type { PostPort, Probe } from "../probe.ts";
import type { Register } from "../register-table.ts";
import type { Parts } from "../state.ts";
import { OPEN_BYTE } from "./byte-device.ts";
import { claimRegisters, type Device, type DeviceDefinition, type Fact } from "./definition.ts";
import { busAddress, byteField, byteRegister } from "./fields.ts";

const CODE = [byteField("Code", "The boot stage. A retail BIOS uses 00h-0Fh.")];

const REGISTERS: Readonly<Record<PostPort, Register>> = {
  post: byteRegister("POST", "POST 7-segment display", 0x1f802041, "write", CODE),
  led: byteRegister("DTL_LED", "DTL-H2000 POST/LED", 0x1f802042, "read-write", CODE),
  post2: byteRegister("POST2", "PS2 POST2", 0x1f802070, "write", CODE),
  post3: byteRegister("POST3", "PS2 POST3 7-segment display", 0x1fa00000, "write", CODE),
};
const PORTS = Object.keys(REGISTERS) as PostPort[];
const BY_ADDRESS = new Map(PORTS.map((port) => [busAddress(REGISTERS[port]), port]));

type Latch = { value: number | null };

class PostLatches implements Device<never, number | null> {
  readonly state = Object.fromEntries(PORTS.map((port) => [port, { value: null }])) as Record<
    PostPort,
    Latch
  >;
  readonly parts: Parts = Object.fromEntries(PORTS.map((port) => [port, { state: this.state[port] }]));

  constructor(private readonly probe: Probe) {}

  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    return BY_ADDRESS.get(address) === "led" ? (this.state.led.value ?? 0) : OPEN_BYTE;
  }

  write(address: number, byte: number): void {
    const port = BY_ADDRESS.get(address) as PostPort;
    this.state[port].value = byte;
    this.probe.post(port, byte);
  }

  registerValues(): Record<string, number> {
    return Object.fromEntries(this.written.map(([port, value]) => [REGISTERS[port].name, value]));
  }

  facts(): Fact[] {
    const shown = this.written.map(([port, value]) => `${port.toUpperCase()} ${hex(value, 2)}h`);
    return [["Displays", shown.join(", ") || "nothing written"]];
  }

  /** The last code written to 1F802041h. */
  view(): number | null {
    return this.state.post.value;
  }

  private get written(): [PostPort, number][] {
    return PORTS.map((port) => [port, this.state[port].value]).filter(
      (entry): entry is [PostPort, number] => entry[1] !== null,
    );
  }
}

export const POST: DeviceDefinition<unknown, never, number | null> = {
  id: "post",
  name: "POST",
  summary: "The displays on which a BIOS shows how far it has booted.",
  width: 8,
  registers: Object.values(REGISTERS),
  claims: ({ board }) =>
    board === "dtl-h2000"
      ? claimRegisters([REGISTERS.post, REGISTERS.led, REGISTERS.post2])
      : // No PlayStation has POST3, so it keeps nothing else out of EXP3.
        [
          ...claimRegisters([REGISTERS.post, REGISTERS.post2]),
          { address: REGISTERS.post3.address, size: 1, yields: true },
        ],
  build: ({ probe }) => new PostLatches(probe),
};

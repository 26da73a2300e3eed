/**
 * no$psx's emulation expansion at 1F802060h: an ID, and a halt and turbo flags that "ON" unlocks.
 *
 * Pins: none, since only emulators have it. It answers as a chip on D7-D0 would.
 * Follows: psx-spx, "EXP2 Nocash Emulation Expansion".
 */
import { type DeviceContext, Turbo } from "../device.ts";
import { count } from "../format.ts";
import type { Register } from "../register-table.ts";
import { OPEN_BYTE } from "./byte-device.ts";
import { claimRegisters, type Device, type DeviceDefinition, type Fact } from "./definition.ts";
import { busAddress, byteField, byteRegister, flag, unusedBits } from "./fields.ts";

function port(
  name: string,
  title: string,
  offset: number,
  access: Register["access"],
  meaning: string,
): Register {
  const fields = [byteField("Value", meaning)];
  return byteRegister(`NOCASH_${name}`, `nocash ${title}`, 0x1f802060 + offset, access, fields);
}

const ID = port("ID1", "ID 1", 0, "read", 'Reads "E".');
const ENABLE1 = port("ENABLE1", "enable 1", 4, "read-write", 'Write "O" to enable halt and turbo.');
const ENABLE2 = port("ENABLE2", "enable 2", 5, "read-write", 'Write "N" to enable halt and turbo.');
const HALT = port("HALT", "halt", 6, "read", "When enabled, a read stops the CPU until an interrupt.");
const TURBO = byteRegister("NOCASH_TURBO", "nocash turbo flags", 0x1f802067, "read-write", [
  flag("CD-ROM turbo", "cd", 0, "New data arrives as soon as the last interrupt is acknowledged."),
  flag("Memory card turbo", "card", 1, "The memory card answers without delay."),
  flag("Controller turbo", "pad", 2, "The controller answers without delay."),
  unusedBits(3, 5),
]);

const REGISTERS: readonly Register[] = [
  ID,
  port("ID2", "ID 2", 1, "read", 'Reads "X".'),
  port("ID3", "ID 3", 2, "read", 'Reads "P".'),
  port("VERSION", "version", 3, "read", "Reads 01h."),
  ENABLE1,
  ENABLE2,
  HALT,
  TURBO,
];

const ID_AND_VERSION = "EXP\x01";
const KEY1 = "O".charCodeAt(0);
const KEY2 = "N".charCodeAt(0);
const TURBO_FLAGS = Turbo.cdrom | Turbo.memoryCard | Turbo.pad;

class NocashPorts implements Device {
  readonly state = { enable1: 0, enable2: 0, turbo: 0, halts: 0 };

  constructor(private readonly context: DeviceContext) {}

  private get enabled(): boolean {
    return this.state.enable1 === KEY1 && this.state.enable2 === KEY2;
  }

  turbo(): number {
    return this.enabled ? this.state.turbo & TURBO_FLAGS : 0;
  }

  read(address: number): number {
    if (address === busAddress(HALT) && this.enabled) {
      this.state.halts++;
      this.context.sleep();
    }
    return this.peek(address);
  }

  peek(address: number): number {
    switch (address) {
      case busAddress(ENABLE1):
        return this.state.enable1;
      case busAddress(ENABLE2):
        return this.state.enable2;
      case busAddress(HALT):
        return OPEN_BYTE;
      case busAddress(TURBO):
        return this.state.turbo;
      default:
        return ID_AND_VERSION.charCodeAt(address - busAddress(ID));
    }
  }

  write(address: number, byte: number): void {
    if (address === busAddress(ENABLE1)) this.state.enable1 = byte;
    else if (address === busAddress(ENABLE2)) this.state.enable2 = byte;
    else if (address === busAddress(TURBO) && this.enabled) this.state.turbo = byte;
  }

  facts(): Fact[] {
    return [
      ["Halt and turbo", this.enabled ? "enabled" : "not enabled"],
      ["So far", count(this.state.halts, "halt")],
    ];
  }
}

export const NOCASH: DeviceDefinition<unknown, never> = {
  id: "nocash",
  name: "nocash ports",
  summary: "The emulator no$psx's own ports: an ID, a halt until the next interrupt, and turbo flags.",
  width: 8,
  registers: REGISTERS,
  claims: () => claimRegisters(REGISTERS),
  build: (port) => new NocashPorts(port),
};

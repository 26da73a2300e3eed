import { CONTROL_REGISTERS } from "./bus/control-registers.ts";
import { INTERRUPT_REGISTERS } from "./chips/interrupts.ts";
import { CHIP_REGISTERS } from "./chips/registers.ts";
import { CARTS, DEVICES } from "./expansion/catalog.ts";
import type { DeviceDescription } from "./expansion/definition.ts";
import type { FittedDevice } from "./expansion/plan.ts";
import { physical } from "./memory.ts";
import type { Register } from "./register-table.ts";

function registersOf(devices: readonly DeviceDescription[]): Register[] {
  return devices.flatMap(({ registers = [] }) => registers);
}

/** Those that have their address whatever the cart is. */
const FIXED = [...CONTROL_REGISTERS, ...INTERRUPT_REGISTERS, ...CHIP_REGISTERS, ...registersOf(DEVICES)];

/** Every built-in register, by address. Where reading and writing differ, an address has two. */
export const IO_REGISTERS: readonly Register[] = [...FIXED, ...registersOf(CARTS)].sort(
  (a, b) => a.address - b.address,
);

function symbolsOf(registers: readonly Register[]): Record<string, number> {
  return Object.fromEntries(registers.map(({ name, address }) => [name, address]));
}

/** The assembler's built-in names. */
export const IO_SYMBOLS: Readonly<Record<string, number>> = symbolsOf(IO_REGISTERS);

function indexByByte(registers: readonly Register[]): Map<number, Register[]> {
  const byByte = new Map<number, Register[]>();
  for (const register of registers) {
    for (let at = register.address; at < register.address + register.bytes; at++) {
      byByte.set(at, [...(byByte.get(at) ?? []), register]);
    }
  }
  return byByte;
}

const FIXED_BY_BYTE = indexByByte(FIXED);

/** The registers of one machine: the built-in ones, with those of its cart and of a user's devices. */
export interface IoMap {
  readonly registers: readonly Register[];
  /** Their addresses by name. A user's device cannot change a built-in name. */
  readonly symbols: Readonly<Record<string, number>>;
  /** The register that holds this byte, through any segment. Where reading and writing differ, `way` chooses. */
  at(address: number, way?: "read" | "write"): Register | undefined;
}

export function ioMapOf(fitted: readonly FittedDevice[]): IoMap {
  const byByte = indexByByte(registersOf(fitted.filter(({ origin }) => origin !== "built-in")));
  const users = registersOf(fitted.filter(({ origin }) => origin === "user"));
  return {
    registers: users.length > 0 ? [...IO_REGISTERS, ...users] : IO_REGISTERS,
    symbols: users.length > 0 ? { ...symbolsOf(users), ...IO_SYMBOLS } : IO_SYMBOLS,
    at(address, way = "read"): Register | undefined {
      const segment = address >>> 29;
      if (segment > 0 && segment < 4) return undefined;
      const byte = segment > 5 ? address >>> 0 : physical(address);
      const candidates = byByte.get(byte) ?? FIXED_BY_BYTE.get(byte);
      return candidates?.find(({ access }) => access.includes(way)) ?? candidates?.[0];
    },
  };
}

/** With no cart and no device of a user's. */
export const BUILT_IN_IO: IoMap = ioMapOf([]);
export const registerAt: IoMap["at"] = BUILT_IN_IO.at;

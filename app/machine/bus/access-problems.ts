import { formatSize, hex } from "../format.ts";
import { registerAt } from "../io-map.ts";
import {
  laneMask,
  laneShift,
  MAX_RAM_BYTES,
  physical,
  SCRATCHPAD_BASE,
  SCRATCHPAD_BYTES,
} from "../memory.ts";
import type { Problem } from "../probe.ts";
import { describeField, type Register, writableMask } from "../register-table.ts";
import { contains, deviceWindow, type Region } from "./address-decoder.ts";
import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  type BusDeviceName,
  CONTROL_REGISTER,
  type ControlValues,
  RAM_SIZE_FIELDS,
} from "./control-registers.ts";

export type Verb = "Read" | "Write" | "Fetch";

const DICR_FLAGS = 0x7f000000;

function isMirrorOfPhysical(address: number): boolean {
  return [0, 4, 5].includes(address >>> 29);
}

function largestWindow(values: ControlValues, device: BusDeviceName): { start: number; bytes: number } {
  const { base, maxAddressBits } = BUS_DEVICE_INFO[device];
  const bytes = maxAddressBits === undefined ? 0 : 2 ** maxAddressBits;
  const moved = device === "exp1" && !contains({ start: base, bytes }, values.EXP1_BASE);
  return { start: moved ? values.EXP1_BASE - (values.EXP1_BASE % bytes) : base, bytes };
}

/** The device that would answer at this locked address if its window were as large as it can be. */
export function missedDevice(values: ControlValues, address: number): BusDeviceName | undefined {
  if (!isMirrorOfPhysical(address)) return undefined;
  const target = physical(address);
  const inIoArea = target >= SCRATCHPAD_BASE && target < BUS_DEVICE_INFO.exp2.base;
  return inIoArea
    ? undefined
    : BUS_DEVICES.findLast((device) => contains(largestWindow(values, device), target));
}

function explainWindow(values: ControlValues, device: BusDeviceName, target: number): string {
  const { title, register, base } = BUS_DEVICE_INFO[device];
  const window = deviceWindow(values, device);
  if (!window) {
    return `finds no EXP2, because its base is ${hex(values.EXP2_BASE)}h. Set 1F801004h back to ${hex(base)}h.`;
  }
  const bits = 32 - Math.clz32(target ^ window.start);
  const size = formatSize(window.bytes).replace(/ bytes?$/, "-byte");
  const place = window.start === base ? "" : ` at ${hex(window.start)}h`;
  const delayRegister = hex(CONTROL_REGISTER[register].address);
  return `is outside ${title}'s ${size} window${place}. Set bits 16-20 of ${delayRegister}h to ${bits} or more.`;
}

function explainLocked(values: ControlValues, address: number): string {
  const target = physical(address);
  if (!isMirrorOfPhysical(address)) {
    return "reaches nothing. Memory and devices lie in the 512 MiB at 00000000h, 80000000h and A0000000h.";
  }
  if (target < MAX_RAM_BYTES) {
    const layout = describeField(RAM_SIZE_FIELDS.layout, values.RAM_SIZE);
    return `is locked, because RAM_SIZE maps ${layout}. Use a lower address, or set bits 9-11 of 1F801060h to 5.`;
  }
  if (contains({ start: SCRATCHPAD_BASE, bytes: SCRATCHPAD_BYTES }, target)) {
    return address >>> 29 === 5
      ? `is locked: the scratchpad has no uncached mirror. Use ${hex(target)}h.`
      : "is locked, because the scratchpad is off. Set bits 3 and 7 of FFFE0130h.";
  }
  return "is locked: no memory or register is there. Check the address, and how it was computed.";
}

export function busErrorProblem(values: ControlValues, verb: Verb, address: number): Problem {
  const device = missedDevice(values, address);
  return {
    code: device ? "outside-window" : "locked-address",
    explain: () =>
      `${verb} of ${hex(address)}h ${device ? explainWindow(values, device, physical(address)) : explainLocked(values, address)}`,
  };
}

export function notExecutableProblem(address: number, { title }: Region): Problem {
  return {
    code: "not-executable",
    explain: () =>
      `Fetch of ${hex(address)}h is a bus error: code cannot run from there (${title}). Copy it to RAM.`,
  };
}

/** How many bytes the register at this address takes from any store, or 0 if a narrow store is harmless. */
function latchedBytes(region: Region, address: number, size: number): number {
  if (region.kind === "cacheControl") return 4;
  if (region.kind === "systemBus") return region.device === "spu" ? 2 : 0;
  if (region.kind !== "onChip") return 0;
  const offset = address - region.start;
  // These hold 16 bits, so an aligned halfword is all of them.
  const sixteenBits = size === 2 && (address & 3) === 0 ? 0 : 4;
  switch (region.block) {
    case "memoryControl":
      return region.start === CONTROL_REGISTER.RAM_SIZE.address ? sixteenBits : 4;
    case "interrupts":
    case "timers":
      return sixteenBits;
    case "dma":
      return offset >= 0x78 || (offset < 0x70 && (offset & 0xc) === 4) ? 0 : 4;
    case "joy":
    case "sio1":
      return offset >= 8 ? 2 : 0;
    default:
      return 0;
  }
}

/** The bits of a register that storing `word` would change, where it reads as `old`. Both are in their lanes. */
function changedBits(register: Register | undefined, old: number, word: number): number {
  if (!register) return old ^ word;
  const writable = writableMask(register.fields) << laneShift(register.address);
  // In these, a write acts on one value of a bit and leaves the other alone.
  if (register.name === "I_STAT") return old & ~word & writable;
  if (register.name === "DICR") return ((old ^ word) & writable) | (old & word & DICR_FLAGS);
  if (/KON$|KOFF$/.test(register.name)) return word;
  return (old ^ word) & writable;
}

/**
 * Null if the store does just what it would do to memory. `address` is physical, `word` is what the bus carries,
 * and `peek` gives a register's present value in its lanes.
 */
export function narrowStoreProblem(
  region: Region,
  address: number,
  word: number,
  size: number,
  peek: (address: number, size: number) => number | undefined,
): Problem | null {
  const bytes = latchedBytes(region, address, size);
  if (size >= bytes) return null;
  const start = (address & -bytes) >>> 0;
  const ignored = start !== address && region.kind !== "onChip";
  const meant = laneMask(address, size);
  const changed = changedBits(registerAt(start, "write"), peek(start, bytes) ?? 0, word);
  if ((changed & (ignored ? meant : laneMask(start, bytes) & ~meant)) === 0) return null;
  return {
    code: "narrow-store",
    explain: () => {
      const name = registerAt(start, "write")?.name ?? `the register at ${hex(start)}h`;
      const latched = bytes === 4 ? hex(word) : hex((word >>> ((start & 2) * 8)) & 0xffff, 4);
      const effect = ignored ? `is ignored by ${name}` : `overwrites all of ${name}, with ${latched}h`;
      const remedy = `Read the register, change the bits and write it back with ${bytes === 4 ? "sw" : "sh"}.`;
      return `The ${size * 8}-bit store to ${hex(address)}h ${effect}. ${remedy}`;
    },
  };
}

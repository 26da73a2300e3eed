import { physical, SCRATCHPAD_BASE, SCRATCHPAD_BYTES } from "../memory.ts";
import { getField } from "../register-table.ts";
import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  type BusDeviceName,
  CACHE_FIELDS,
  CONTROL_REGISTER,
  type ControlValues,
  DELAY_FIELDS,
  RAM_LAYOUTS,
  RAM_SIZE_FIELDS,
} from "./control-registers.ts";

/** The registers on the CPU's own bus. The gaps between them are locked. */
export const ON_CHIP_BLOCKS = [
  { name: "memoryControl", title: "Memory control", start: 0x1f801000, bytes: 0x24 },
  { name: "joy", title: "Pad and memory card port", start: 0x1f801040, bytes: 0x10 },
  { name: "sio1", title: "Serial port", start: 0x1f801050, bytes: 0x10 },
  { name: "memoryControl", title: "RAM size", start: 0x1f801060, bytes: 4 },
  { name: "interrupts", title: "Interrupt control", start: 0x1f801070, bytes: 8 },
  { name: "dma", title: "DMA", start: 0x1f801080, bytes: 0x80 },
  { name: "timers", title: "Timers", start: 0x1f801100, bytes: 0x40 },
  { name: "gpu", title: "GPU", start: 0x1f801810, bytes: 8 },
  { name: "mdec", title: "MDEC", start: 0x1f801820, bytes: 8 },
] as const;

export type OnChipName = (typeof ON_CHIP_BLOCKS)[number]["name"];

/** What answers in a range of addresses. */
export type Target =
  | { kind: "ram" }
  /** Reads FFh, and ignores writes. */
  | { kind: "highZ" }
  | { kind: "scratchpad" }
  /** The scratchpad's addresses while it is a data cache: an access hangs the console. */
  | { kind: "deadlock" }
  | { kind: "onChip"; block: OnChipName }
  /** `index` is the device's place in `BUS_DEVICES`. */
  | { kind: "systemBus"; device: BusDeviceName; index: number }
  | { kind: "cacheControl" }
  /** No error, and nothing useful. */
  | { kind: "garbage" }
  | { kind: "locked" };

export interface Range {
  /** Physical, or in KSEG2. */
  start: number;
  bytes: number;
}

export type Region = Target & Range & { title: string };

/** Searching the regions is quick only if they all have the same fields in the same order. */
function uniform(region: Region): Region {
  return Object.assign({ kind: "", title: "", start: 0, bytes: 0, block: "", device: "", index: 0 }, region);
}

const LOCKED = uniform({ kind: "locked", title: "Locked", start: 0, bytes: 0 });

const PHYSICAL_END = 0x20000000;
const KSEG1_SEGMENT = 5;

/** What differs from one console, and what is plugged into it, to another. */
export interface Board {
  /** It crashes if bit 3 of RAM_SIZE is cleared. */
  needsRamSizeBit3: boolean;
  /** Ports that answer whatever their window is, as only an emulator's can. */
  beyondWindows: readonly (Range & { device: BusDeviceName; title: string })[];
}

/** Where a device's window is now. EXP2 has none unless its base is the usual one. */
export function deviceWindow(values: ControlValues, device: BusDeviceName): Range | null {
  const { base, fixedBytes, register } = BUS_DEVICE_INFO[device];
  const bytes = fixedBytes ?? 2 ** getField(DELAY_FIELDS.addressBits, values[register]);
  if (device === "exp2" && values.EXP2_BASE !== base) return null;
  const start = device === "exp1" ? values.EXP1_BASE - (values.EXP1_BASE % bytes) : base;
  return { start, bytes };
}

export function contains({ start, bytes }: Range, address: number): boolean {
  return address >= start && address < start + bytes;
}

function busRegion(device: BusDeviceName, range: Range, title = BUS_DEVICE_INFO[device].title): Region {
  return { kind: "systemBus", device, index: BUS_DEVICES.indexOf(device), title, ...range };
}

function scratchpadRegions(cacheControl: number): Region[] {
  const range = { start: SCRATCHPAD_BASE, bytes: SCRATCHPAD_BYTES };
  if (!getField(CACHE_FIELDS.dataCache, cacheControl)) return [];
  if (getField(CACHE_FIELDS.scratchpad, cacheControl))
    return [{ kind: "scratchpad", title: "Scratchpad", ...range }];
  return [{ kind: "deadlock", title: "Data cache", ...range }];
}

/** Where two overlap, the earlier answers. Only EXP1, moved, can lie under another. */
function mappedRegions(values: ControlValues, { beyondWindows }: Board): Region[] {
  const { ram, highZ } = RAM_LAYOUTS[getField(RAM_SIZE_FIELDS.layout, values.RAM_SIZE)];
  const cacheControl = CONTROL_REGISTER.CACHE_CONTROL.address;
  const windows = (["exp2", "bios", "spu", "cdrom", "exp3", "exp1"] as const).flatMap((device) => {
    const range = deviceWindow(values, device);
    return range ? [busRegion(device, range)] : [];
  });
  return [
    { kind: "ram", title: "RAM", start: 0, bytes: ram },
    ...scratchpadRegions(values.CACHE_CONTROL),
    ...ON_CHIP_BLOCKS.map(({ name, ...block }): Region => ({ kind: "onChip", block: name, ...block })),
    ...windows,
    ...beyondWindows.map(({ device, title, ...range }) => busRegion(device, range, title)),
    { kind: "highZ", title: "High-Z", start: ram, bytes: highZ },
    { kind: "cacheControl", title: "Cache control", start: cacheControl, bytes: 4 },
    { kind: "garbage", title: "Garbage", start: 0xfffe0000, bytes: 0x20 },
    { kind: "garbage", title: "Garbage", start: 0xfffe0100, bytes: 0x40 },
  ];
}

/** The address map that one setting of the memory-control registers gives. */
export class AddressDecoder {
  private readonly regions: readonly Region[];

  constructor(values: ControlValues, board: Board) {
    this.regions = mappedRegions(values, board).map(uniform);
  }

  /** A window is checked against the first byte of an access only. */
  decode(address: number): Region {
    const segment = address >>> 29;
    if (segment > KSEG1_SEGMENT) return this.find(address >>> 0);
    if (segment > 0 && segment < 4) return LOCKED;
    const region = this.find(physical(address));
    const cachedOnly = region.kind === "scratchpad" || region.kind === "deadlock";
    return cachedOnly && segment === KSEG1_SEGMENT ? LOCKED : region;
  }

  /** The virtual addresses around this one that all decode as it does. */
  stretchAround(address: number): Range {
    const target = address >>> 0;
    const segment = target - physical(address);
    const base = address >>> 29 > KSEG1_SEGMENT ? 0 : segment;
    let [start, end] = [segment, segment + PHYSICAL_END];
    for (const region of this.regions) {
      for (let edge = base + region.start, side = 0; side < 2; side++, edge += region.bytes) {
        if (edge <= target) start = Math.max(start, edge);
        else end = Math.min(end, edge);
      }
    }
    return { start, bytes: end - start };
  }

  /** The physical 512 MiB and then KSEG2's control page, in order and without gaps. */
  map(): Region[] {
    const edges = this.regions.flatMap(({ start, bytes }) => [start, start + bytes]);
    const spans = [
      [0, PHYSICAL_END],
      [0xfffe0000, 2 ** 32],
    ];
    return spans.flatMap(([first, end]) => {
      const inside = edges.filter((edge) => edge > first && edge < end);
      const starts = [...new Set([first, ...inside])]
        .sort((a, b) => a - b)
        .filter((start) => start === first || this.find(start) !== this.find(start - 1));
      return starts.map((start, i) => ({
        ...this.find(start),
        start,
        bytes: (starts[i + 1] ?? end) - start,
      }));
    });
  }

  private find(address: number): Region {
    return this.regions.find((region) => contains(region, address)) ?? LOCKED;
  }
}

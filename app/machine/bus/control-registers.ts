import { count, formatSize, hex } from "../format.ts";
import { type Field, type Register, unknownBits, zeroBits } from "../register-table.ts";

function option(name: string, short: string, low: number, meaning: string, values = ["off", "on"]): Field {
  return { name, short, low, bits: 1, meaning, values };
}

function nibble(name: string, short: string, low: number, meaning: string, values: Field["values"]): Field {
  return { name, short, low, bits: 4, meaning, values };
}

const cycles = (value: number): string => count(value, "cycle");
const strobeCycles = (value: number): string => cycles(value + 1);

/** With this in bits 24-27, DMA keeps its strobe low, and moves a beat in every cycle. */
export const CLOCKED_DMA = 15;

export const DELAY_FIELDS = {
  writeDelay: nibble(
    "Write delay",
    "write",
    0,
    "/WR stays low for this many cycles, plus one.",
    strobeCycles,
  ),
  readDelay: nibble("Read delay", "read", 4, "/RD stays low for this many cycles, plus one.", strobeCycles),
  recovery: option("Recovery", "recover", 8, "Rests the bus after each beat, for COM0 less one cycles."),
  hold: option("Hold", "hold", 9, "Keeps written data on the bus for COM1 cycles after /WR rises."),
  float: option("Float", "float", 10, "Gives the device COM2 cycles to let go of the bus after /RD rises."),
  preStrobe: option("Pre-strobe", "pre-strobe", 11, "Makes /RD and /WR fall COM3 cycles later in the beat."),
  width: option("Bus width", "16-bit", 12, "How much one beat carries.", ["8-bit", "16-bit"]),
  autoIncrement: option("Auto-increment", "step", 13, "Steps the address between the beats of one access."),
  unknown: unknownBits(14, 2),
  addressBits: {
    name: "Window size",
    short: "window",
    low: 16,
    bits: 5,
    meaning: "The window is 2 to this power bytes long. An access past it is a bus error.",
    values: (bits: number) => formatSize(2 ** bits),
  },
  zero: zeroBits(21, 3),
  dmaDelay: nibble(
    "DMA delay",
    "DMA delay",
    24,
    "Replaces both delays and all four periods during DMA, if bit 29 is set.",
    (value) => (value === CLOCKED_DMA ? "a beat in every cycle" : strobeCycles(value)),
  ),
  addressError: {
    ...option("Address error", "error", 28, "Set by an access past the window. Write 1 to clear it.", [
      "no",
      "yes",
    ]),
    kind: "fixed",
  },
  dmaTiming: option("DMA timing", "own DMA", 29, "Which delay DMA uses.", ["bits 0-7", "bits 24-27"]),
  wideDma: option("Wide DMA", "wide DMA", 30, "DMA moves 32 bits a beat, the upper half on A15-A0."),
  wait: option("Wait", "wait", 31, "Lets the device stretch a beat. None of the emulated devices does."),
} satisfies Record<string, Field>;

export const COM_FIELDS = {
  recovery: nibble("Recovery (COM0)", "recovery", 0, "The recovery period, plus one.", (value) =>
    cycles(Math.max(value - 1, 0)),
  ),
  hold: nibble("Hold (COM1)", "hold", 4, "The length of the hold period.", cycles),
  float: nibble("Float (COM2)", "float", 8, "The length of the float period.", cycles),
  preStrobe: nibble("Pre-strobe (COM3)", "pre-strobe", 12, "How much later the strobe falls.", cycles),
  zero: zeroBits(16, 16),
} satisfies Record<string, Field>;

const MIB = 0x100000;

/** What bits 9-11 of RAM_SIZE make of the first 8 MiB: RAM, then High-Z, and the rest locked. */
export const RAM_LAYOUTS: readonly { ram: number; highZ: number }[] = [
  { ram: 1 * MIB, highZ: 0 },
  { ram: 4 * MIB, highZ: 0 },
  { ram: 1 * MIB, highZ: 1 * MIB },
  { ram: 4 * MIB, highZ: 4 * MIB },
  { ram: 2 * MIB, highZ: 0 },
  { ram: 8 * MIB, highZ: 0 },
  { ram: 2 * MIB, highZ: 2 * MIB },
  { ram: 8 * MIB, highZ: 0 },
];

export const RAM_SIZE_FIELDS = {
  unknown0: unknownBits(0, 3),
  required: option("Required", "required", 3, "All but the earliest boards crash without it.", [
    "crash",
    "set",
  ]),
  unknown4: unknownBits(4, 3),
  collision: option("Code and data delay", "delay", 7, "Costs a cycle when both want RAM at once."),
  unknown8: unknownBits(8, 1),
  layout: {
    name: "RAM window",
    short: "window",
    low: 9,
    bits: 3,
    meaning: "What answers in the first 8 MiB. Smaller RAM repeats to fill its window.",
    values: RAM_LAYOUTS.map(
      ({ ram, highZ }) => `${formatSize(ram)} RAM${highZ ? ` + ${formatSize(highZ)} High-Z` : ""}`,
    ),
  },
  unknown12: unknownBits(12, 4),
  garbage: {
    name: "Not driven",
    short: "not driven",
    low: 16,
    bits: 16,
    meaning: "Reads as garbage.",
    kind: "fixed",
  },
} satisfies Record<string, Field>;

const ISOLATED_ONLY = "Acts only while SR isolates the cache. It is kept here, and has no effect.";

function undocumented(
  short: string,
  low: number,
  name: string,
  meaning = "Named by LSI's manuals; its effect here is unknown.",
): Field {
  return { ...option(name, short, low, meaning), kind: "unknown" };
}

export const CACHE_FIELDS = {
  lock: undocumented("lock", 0, "Lock mode", ISOLATED_ONLY),
  invalidate: undocumented("invalidate", 1, "Invalidate mode", ISOLATED_ONLY),
  tagTest: option("Tag mode", "tag", 2, "Isolated accesses reach the cache's tags instead of its words."),
  scratchpad: option("Scratchpad", "scratchpad", 3, "With bit 7, maps the data cache at 1F800000h."),
  dataRefill: {
    ...unknownBits(4, 2, "Has no effect that anyone has measured."),
    name: "Data refill size",
    short: "data refill",
  },
  zero6: zeroBits(6, 1),
  dataCache: option(
    "Data cache",
    "data cache",
    7,
    "Without bit 3, every cached load is copied into the scratchpad.",
  ),
  refill: {
    name: "Refill size",
    short: "code refill",
    low: 8,
    bits: 2,
    meaning: "How much a miss on the first word of a line fetches.",
    values: ["2 words", "4 words", "crash", "crash"],
  },
  zero10: { ...zeroBits(10, 1), name: "Instruction cache set 0", short: "set 0" },
  codeCache: option("Instruction cache", "code cache", 11, "Caches code in KUSEG and KSEG0."),
  polarity: undocumented("polarity", 12, "Interrupt polarity"),
  readPriority: undocumented("priority", 13, "Read priority"),
  noPad: undocumented("no wait", 14, "No wait state"),
  busGrant: undocumented("grant", 15, "Bus grant"),
  loadScheduling: undocumented("schedule", 16, "Load scheduling"),
  noStreaming: undocumented("no stream", 17, "No streaming"),
  reserved: { ...unknownBits(18, 14), name: "Reserved", short: "reserved" },
} satisfies Record<string, Field>;

export const BASE_FIELDS = {
  base: {
    name: "Base",
    short: "base",
    low: 0,
    bits: 24,
    meaning: "Where the window starts. EXP1 ignores the bits below its size; EXP2 works only at 1F802000h.",
    values: (base: number) => `${hex(0x1f000000 + base)}h`,
  },
  fixed: { name: "Fixed", short: "fixed", low: 24, bits: 8, meaning: "Always 1Fh.", kind: "fixed" },
} satisfies Record<string, Field>;

/** The devices on the system bus, in the order of their Delay/Size registers. */
export const BUS_DEVICES = ["exp1", "exp3", "bios", "spu", "cdrom", "exp2"] as const;
export type BusDeviceName = (typeof BUS_DEVICES)[number];

export interface BusDeviceInfo {
  title: string;
  register: ControlName;
  /** EXP2 and EXP3 have none: their devices decode the address themselves. */
  chipSelect: string | null;
  /** Where it usually starts. Only EXP1 can move. */
  base: number;
  /** Set for the devices that ignore the window-size field. */
  fixedBytes?: number;
  /** A larger window would overlap its neighbour, and crashes the console. */
  maxAddressBits?: number;
}

export const BUS_DEVICE_INFO: Readonly<Record<BusDeviceName, BusDeviceInfo>> = {
  exp1: { title: "EXP1", register: "EXP1_DELAY", chipSelect: "/CS0", base: 0x1f000000, maxAddressBits: 23 },
  exp3: { title: "EXP3", register: "EXP3_DELAY", chipSelect: null, base: 0x1fa00000, maxAddressBits: 21 },
  bios: { title: "BIOS", register: "BIOS_DELAY", chipSelect: "/CS2", base: 0x1fc00000, maxAddressBits: 22 },
  spu: { title: "SPU", register: "SPU_DELAY", chipSelect: "/CS4", base: 0x1f801c00, fixedBytes: 0x400 },
  cdrom: { title: "CD-ROM", register: "CDROM_DELAY", chipSelect: "/CS5", base: 0x1f801800, fixedBytes: 4 },
  exp2: { title: "EXP2", register: "EXP2_DELAY", chipSelect: null, base: 0x1f802000, maxAddressBits: 13 },
};

/** What a retail BIOS writes. */
export const USUAL_CONTROL_VALUES = {
  EXP1_BASE: 0x1f000000,
  EXP2_BASE: 0x1f802000,
  EXP1_DELAY: 0x0013243f,
  EXP3_DELAY: 0x00003022,
  BIOS_DELAY: 0x0013243f,
  SPU_DELAY: 0x200931e1,
  CDROM_DELAY: 0x00020843,
  EXP2_DELAY: 0x00070777,
  COM_DELAY: 0x00001125,
  RAM_SIZE: 0x00000b88,
  CACHE_CONTROL: 0x0001e988,
};

/** COM_DELAY once a console has used its drive. Robert Peip's figures for code in the BIOS ROM fit it. */
export const COM_DELAY_AFTER_DRIVE = 0x1325;

export type ControlName = keyof typeof USUAL_CONTROL_VALUES;
/** Unsigned. */
export type ControlValues = Record<ControlName, number>;

export interface ControlRegister extends Register {
  readonly name: ControlName;
}

function control(name: ControlName, title: string, address: number, fields: object): ControlRegister {
  return { name, title, address, bytes: 4, access: "read-write", fields: Object.values(fields) };
}

export const CONTROL_REGISTERS: readonly ControlRegister[] = [
  control("EXP1_BASE", "EXP1 base address", 0x1f801000, BASE_FIELDS),
  control("EXP2_BASE", "EXP2 base address", 0x1f801004, BASE_FIELDS),
  ...BUS_DEVICES.map((device, index) => {
    const { title, register } = BUS_DEVICE_INFO[device];
    const fields = device === "exp1" ? DELAY_FIELDS : { ...DELAY_FIELDS, wait: zeroBits(31, 1) };
    return control(register, `${title} Delay/Size`, 0x1f801008 + index * 4, fields);
  }),
  control("COM_DELAY", "Common delays", 0x1f801020, COM_FIELDS),
  control("RAM_SIZE", "RAM size", 0x1f801060, RAM_SIZE_FIELDS),
  control("CACHE_CONTROL", "Cache control", 0xfffe0130, CACHE_FIELDS),
];

export const CONTROL_REGISTER = Object.fromEntries(
  CONTROL_REGISTERS.map((register) => [register.name, register]),
) as Readonly<Record<ControlName, ControlRegister>>;

/** The flash parts. docs/flash.md names the source of each figure, and says which are unverified. */
import {
  BOOT_BLOCK_LOCKS,
  ENTER_BYPASS,
  type FlashCommand,
  JEDEC,
  JEDEC_WITH_SECTORS,
  LONG_ID,
  SST28,
  SUSPEND_AND_RESUME,
  UNPROTECT,
  WRITE_AND_ERASE,
} from "./flash-commands.ts";

const KIB = 1024;

/** Times are in microseconds. */
interface Common {
  readonly maker: string;
  /** Null if the part has no ID that a program can read. */
  readonly makerId: number | null;
  readonly commands: readonly FlashCommand[];
  /** The address lines that a command cycle compares with 5555h and 2AAAh. */
  readonly commandMask: number;
  /** How long the chip waits for a further byte of a page, or a further sector to erase. */
  readonly loadWindow: number;
  readonly writeTime: number;
  readonly chipEraseTime: number;
  /** How long a program must wait before it reads, after a switch to each mode. */
  readonly idWaits?: { readonly id: number; readonly read: number };
}

/** Erases each page as it writes it. */
interface PageFamily extends Common {
  readonly kind: "page";
  /** The longest gap between bytes that the datasheet allows, where that is less than `loadWindow`. */
  readonly longestGap?: number;
  /** How long it is busy after a write that protection refuses. */
  readonly refusalTime?: number;
  /** The size of the block at each end that can be locked. */
  readonly bootBlockBytes?: number;
  /** An EEPROM: it changes only the bytes that were loaded, and starts unprotected. */
  readonly isEeprom?: boolean;
}

/** Programs bytes, and erases by sector. */
interface SectorFamily extends Common {
  readonly kind: "sector" | "sst28";
  readonly sectorBytes: number;
  readonly sectorEraseTime: number;
  /** For the parts with DQ5 and DQ3: how long it tries to turn a 0 into a 1 before it gives up. */
  readonly giveUpTime?: number;
  /** For the parts that can suspend an erase: how long that takes. */
  readonly suspendTime?: number;
  /** DQ2 toggles within the sectors that are being erased. */
  readonly hasSecondToggle?: boolean;
  /** For the parts that let a reset end an erase: how long that takes. */
  readonly abortTime?: number;
}

/** Cannot be written from the port, which has no programming voltage. */
interface TwelveVoltFamily extends Common {
  readonly kind: "12v";
}

type Family = PageFamily | SectorFamily | TwelveVoltFamily;

interface Member {
  readonly name: string;
  /** Other parts with the same ID, and psx-spx's spelling for the group. */
  readonly aliases: readonly string[];
  readonly deviceId: number | null;
  readonly bytes: number;
  readonly pageBytes: number;
}

export type PagePart = PageFamily & Member;
export type SectorPart = SectorFamily & Member;
export type FlashPart = Family & Member;

const A14_TO_A0 = 0x7fff;
const A10_TO_A0 = 0x07ff;
const TEN_MICROSECONDS = { id: 10, read: 10 };

const AT29C: PageFamily = {
  kind: "page",
  maker: "Atmel",
  makerId: 0x1f,
  commands: [...JEDEC, UNPROTECT, ...BOOT_BLOCK_LOCKS],
  commandMask: A14_TO_A0,
  loadWindow: 150,
  writeTime: 10_000,
  chipEraseTime: 20_000,
  refusalTime: 10_000,
  idWaits: TEN_MICROSECONDS,
  bootBlockBytes: 8 * KIB,
};
const AT29LV: PageFamily = {
  ...AT29C,
  commands: [...JEDEC, ...BOOT_BLOCK_LOCKS],
  writeTime: 20_000,
  refusalTime: 20_000,
};
const AT28C: PageFamily = {
  kind: "page",
  maker: "Atmel",
  makerId: null,
  commands: [...WRITE_AND_ERASE, UNPROTECT],
  commandMask: A14_TO_A0,
  loadWindow: 150,
  writeTime: 10_000,
  chipEraseTime: 20_000,
  refusalTime: 10_000,
  isEeprom: true,
};
const SST29: PageFamily = {
  kind: "page",
  maker: "SST",
  makerId: 0xbf,
  commands: [...JEDEC, LONG_ID, UNPROTECT],
  commandMask: A14_TO_A0,
  loadWindow: 200,
  longestGap: 100,
  writeTime: 10_000,
  chipEraseTime: 20_000,
  refusalTime: 300,
  idWaits: TEN_MICROSECONDS,
};
const SST29_A: PageFamily = { ...SST29, commands: [...JEDEC, LONG_ID] };
const W29EE: PageFamily = {
  kind: "page",
  maker: "Winbond",
  makerId: 0xda,
  commands: [...JEDEC, LONG_ID, UNPROTECT],
  commandMask: A14_TO_A0,
  loadWindow: 200,
  writeTime: 10_000,
  chipEraseTime: 50_000,
  idWaits: TEN_MICROSECONDS,
};
const W29C: PageFamily = {
  ...W29EE,
  commands: [...W29EE.commands, ...BOOT_BLOCK_LOCKS],
  bootBlockBytes: 8 * KIB,
};
const LARGE_BOOT_BLOCKS = { bootBlockBytes: 16 * KIB };

const SST39: SectorFamily = {
  kind: "sector",
  maker: "SST",
  makerId: 0xbf,
  commands: JEDEC_WITH_SECTORS,
  commandMask: A14_TO_A0,
  loadWindow: 0,
  writeTime: 14,
  sectorBytes: 4 * KIB,
  sectorEraseTime: 18_000,
  chipEraseTime: 70_000,
};
const SST28SF: SectorFamily = {
  kind: "sst28",
  maker: "SST",
  makerId: 0xbf,
  commands: SST28,
  commandMask: 0,
  loadWindow: 0,
  writeTime: 35,
  sectorBytes: 256,
  sectorEraseTime: 2_000,
  chipEraseTime: 20_000,
  abortTime: 4,
  idWaits: { id: 0, read: 4 },
};
const AM29F040B: SectorFamily = {
  kind: "sector",
  maker: "AMD",
  makerId: 0x01,
  commands: [...JEDEC_WITH_SECTORS, ...SUSPEND_AND_RESUME],
  commandMask: A10_TO_A0,
  loadWindow: 50,
  writeTime: 7,
  giveUpTime: 300,
  sectorBytes: 64 * KIB,
  sectorEraseTime: 1_000_000,
  chipEraseTime: 8_000_000,
  suspendTime: 20,
  hasSecondToggle: true,
};
const AM29F040: SectorFamily = {
  ...AM29F040B,
  commandMask: A14_TO_A0,
  loadWindow: 80,
  hasSecondToggle: false,
};
const AM29F010: SectorFamily = {
  kind: "sector",
  maker: "AMD",
  makerId: 0x01,
  commands: JEDEC_WITH_SECTORS,
  commandMask: A14_TO_A0,
  loadWindow: 50,
  writeTime: 14,
  giveUpTime: 1_000,
  sectorBytes: 16 * KIB,
  sectorEraseTime: 1_000_000,
  chipEraseTime: 1_000_000,
};
const MX29F040: SectorFamily = {
  ...AM29F040B,
  maker: "Macronix",
  makerId: 0xc2,
  loadWindow: 30,
  giveUpTime: 210,
  sectorEraseTime: 1_300_000,
  chipEraseTime: 4_000_000,
  suspendTime: 100,
};
const M29F010B: SectorFamily = {
  ...AM29F040B,
  maker: "ST",
  makerId: 0x20,
  commands: [...AM29F040B.commands, ENTER_BYPASS],
  writeTime: 8,
  giveUpTime: 150,
  sectorBytes: 16 * KIB,
  sectorEraseTime: 300_000,
  chipEraseTime: 1_300_000,
  suspendTime: 15,
  abortTime: 10,
};
const CAT28F: TwelveVoltFamily = {
  kind: "12v",
  maker: "Catalyst",
  makerId: 0x31,
  commands: [],
  commandMask: 0,
  loadWindow: 0,
  writeTime: 0,
  chipEraseTime: 0,
};

function part(
  family: Family,
  deviceId: number | null,
  kib: number,
  pageBytes: number,
  names: string,
): FlashPart {
  const [name, ...aliases] = names.split(" ");
  return { ...family, name, aliases, deviceId, bytes: kib * KIB, pageBytes };
}

export const FLASH_PARTS: readonly FlashPart[] = [
  part(AT28C, null, 32, 64, "AT28C256"),
  part(AT29C, 0xd5, 128, 128, "AT29C010A"),
  part(AT29LV, 0x35, 128, 128, "AT29LV010A"),
  part(AT29C, 0xda, 256, 256, "AT29C020"),
  part(AT29LV, 0xba, 256, 256, "AT29BV020"),
  part(AT29LV, 0xba, 256, 256, "AT29LV020"),
  part({ ...AT29C, ...LARGE_BOOT_BLOCKS }, 0xa4, 512, 256, "AT29C040A"),
  part({ ...AT29LV, ...LARGE_BOOT_BLOCKS }, 0xc4, 512, 256, "AT29LV040A AT29BV040A AT29xV040A"),
  part(SST29, 0x07, 128, 128, "SST29EE010"),
  part(SST29, 0x08, 128, 128, "SST29LE010 SST29VE010 SST29xE010"),
  part(SST29_A, 0x22, 128, 128, "SST29EE010A"),
  part(SST29_A, 0x23, 128, 128, "SST29LE010A SST29VE010A SST29xE010A"),
  part(SST29, 0x10, 256, 128, "SST29EE020"),
  part(SST29, 0x12, 256, 128, "SST29LE020 SST29VE020 SST29xE020"),
  part(SST29_A, 0x24, 256, 128, "SST29EE020A"),
  part(SST29_A, 0x25, 256, 128, "SST29LE020A SST29VE020A SST2xEE020A"),
  part(SST28SF, 0x04, 512, 1, "SST28SF040 SST28SF040A"),
  part(SST39, 0xb5, 128, 1, "SST39SF010A"),
  part(SST39, 0xb6, 256, 1, "SST39SF020A"),
  part(SST39, 0xb7, 512, 1, "SST39SF040"),
  part(SST39, 0xd7, 512, 1, "SST39VF040 SST39LF040"),
  part(W29EE, 0xc1, 128, 128, "W29EE011 W29EE012 W29EE01x"),
  part({ ...W29EE, commands: [...JEDEC, LONG_ID] }, 0xc1, 128, 128, "W29C011A"),
  part(W29C, 0x45, 256, 128, "W29C020"),
  part(W29C, 0x45, 256, 128, "W29C020C"),
  part({ ...W29C, ...LARGE_BOOT_BLOCKS }, 0x46, 512, 256, "W29C040"),
  part(AM29F010, 0x20, 128, 1, "AM29F010"),
  part(AM29F040, 0xa4, 512, 1, "AM29F040"),
  part(AM29F040B, 0xa4, 512, 1, "AM29F040B"),
  part(MX29F040, 0xa4, 512, 1, "MX29F040"),
  part(M29F010B, 0x20, 128, 1, "M29F010B"),
  part(CAT28F, 0xb4, 128, 1, "CAT28F010"),
];

/** By name or alias, in either case. */
export function findFlashPart(name: string): FlashPart | undefined {
  const wanted = name.toUpperCase();
  return FLASH_PARTS.find((each) => [each.name, ...each.aliases].some((it) => it.toUpperCase() === wanted));
}

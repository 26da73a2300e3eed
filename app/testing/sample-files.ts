import { zipSync } from "fflate";
/** Small files of each kind, built from the formats' descriptions. */
import { type Opened, type OpenOptions, openFiles } from "../formats/open-files.ts";

export const LICENCE = "Licensed by Sony Computer Entertainment Inc.";

export function utf8(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}

export function latin1(text: string): Uint8Array {
  return Uint8Array.from(text, (char) => char.charCodeAt(0));
}

export function concat(...parts: Uint8Array[]): Uint8Array {
  return new Uint8Array(Buffer.concat(parts));
}

/** A copy with little-endian words, or text, written at the given offsets. */
export function patched(bytes: Uint8Array, patches: Record<number, number | number[] | string>): Uint8Array {
  const copy = bytes.slice();
  const view = new DataView(copy.buffer);
  for (const [key, value] of Object.entries(patches)) {
    if (typeof value === "string") copy.set(latin1(value), Number(key));
    else for (const [i, word] of [value].flat().entries()) view.setUint32(Number(key) + 4 * i, word, true);
  }
  return copy;
}

/** Bytes that neither repeat nor compress. */
export function noise(length: number, seed = 1): Uint8Array {
  let state = seed;
  return new Uint8Array(length).map(() => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  });
}

/** A cart with a pre-boot hook at 1F000100h that returns. */
export function sampleCart(length = 0x800, seed = 1): Uint8Array {
  const image = noise(length, seed).fill(0, 0, 0x100);
  return patched(image, { 128: 0x1f000100, 132: LICENCE, 256: [0x03e00008, 0] });
}

/** Opens as every BIOS does, by writing 0013243Fh to 1F801010h. */
export function sampleBios(length = 512 * 1024): Uint8Array {
  return patched(noise(length, 7), { 0: [0x3c080013, 0x3508243f, 0x3c011f80, 0xac281010] });
}

/** 2 KiB of code at 80010000h, entered at 80010010h. */
export function sampleExe(seed = 1): Uint8Array {
  const header = patched(new Uint8Array(0x800), {
    0: "PS-X EXE",
    16: [0x80010010, 0x80018000, 0x80010000, 0x800],
    48: [0x801fff00, 0xf0],
  });
  return concat(header, noise(0x800, seed));
}

/** An ELF with one section of code and one symbol, `main`, 16 bytes in. */
export function sampleElf(address = 0x80010000, code = noise(0x800)): Uint8Array {
  const codeOffset = 0x140;
  const head = patched(new Uint8Array(codeOffset), {
    0: "\x7fELF\x01\x01\x01",
    16: [0x00080002, 1, address + 16, 52, 0x60, 0, 0x00200034, 0x00280001, 4],
    52: [1, codeOffset, address, address, code.length, code.length, 5, 4],
    136: [0, 1, 6, address, codeOffset, code.length],
    176: [0, 2, 0, 0, 0x100, 32, 3],
    216: [0, 3, 0, 0, 0x120, 6],
    272: [1, address + 16, 8, 0x00010012],
    288: "\0main\0",
  });
  return concat(head, code);
}

function withChecksum(bytes: number[], total: number): string {
  const checksum = (total - bytes.reduce((sum, byte) => sum + byte, 0)) & 0xff;
  return Buffer.from([...bytes, checksum])
    .toString("hex")
    .toUpperCase();
}

export function intelRecord(type: number, offset: number, data: number[] | Uint8Array): string {
  return `:${withChecksum([data.length, offset >> 8, offset & 0xff, type, ...data], 0)}\n`;
}

export function intelHex(image: Uint8Array, base: number): string {
  let text = "";
  for (let offset = 0; offset < image.length; offset += 16) {
    const address = base + offset;
    if (offset === 0 || address % 0x10000 === 0)
      text += intelRecord(4, 0, [address >>> 24, (address >>> 16) & 0xff]);
    text += intelRecord(0, address & 0xffff, image.subarray(offset, offset + 16));
  }
  return text + intelRecord(1, 0, []);
}

export function sRecords(image: Uint8Array, base: number): string {
  const record = (type: number, address: number, data: Uint8Array): string => {
    const addressBytes = [24, 16, 8, 0].map((shift) => (address >>> shift) & 0xff);
    return `S${type}${withChecksum([data.length + 5, ...addressBytes, ...data], 0xff)}\n`;
  };
  let text = "";
  for (let offset = 0; offset < image.length; offset += 16) {
    text += record(3, base + offset, image.subarray(offset, offset + 16));
  }
  return text + record(7, base, new Uint8Array());
}

/** Drops files on pioscope. */
export function drop(files: Record<string, Uint8Array | string>, options?: OpenOptions): Opened {
  const inputs = Object.entries(files).map(([name, content]) => ({
    name,
    bytes: typeof content === "string" ? utf8(content) : content,
  }));
  return openFiles(inputs, options);
}

export const SESSION_METADATA =
  "[global]\nsigrok version=0.5.2\n\n[device 1]\ncapturefile=logic-1\ntotal probes=10\nsamplerate=25 MHz\n" +
  "total analog=0\nprobe1=/CS\nprobe10=/RD\nunitsize=2\n";

/** A sigrok session of four samples, of which the second is cut across its two parts. Null leaves an entry out. */
export function sampleSession(changes: Record<string, Uint8Array | null> = {}): Uint8Array {
  const entries = Object.entries({
    version: utf8("2"),
    metadata: utf8(SESSION_METADATA),
    "logic-1-2": Uint8Array.of(2, 4, 0, 1, 2),
    "logic-1-1": Uint8Array.of(1, 2, 0),
    ...changes,
  });
  return zipSync(Object.fromEntries(entries.filter(([, bytes]) => bytes)), { mtime: "2000-01-01", level: 0 });
}

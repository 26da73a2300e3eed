import { hex } from "../../machine/format.ts";
import { MAX_RAM_BYTES, physical } from "../../machine/memory.ts";
import { DEFAULT_BASE } from "../assembly.ts";
import { quote, type Report } from "../diagnostics.ts";
import type { OutputFile } from "./outputs.ts";

function isInRam({ base }: OutputFile): boolean {
  return physical(base >>> 0) < MAX_RAM_BYTES;
}

/**
 * The one image that stands for a source's files: the first that is not for RAM, or else the first of all.
 * A ROM takes the files for RAM along behind it, since it has no other way to bring them into the console.
 */
export function imageOf(all: Iterable<OutputFile>, report: Report): { bytes: Uint8Array; base: number } {
  const files = [...all].filter(({ size }) => size > 0);
  const rom = files.find((file) => !isInRam(file));
  const parts = rom ? [rom, ...files.filter(isInRam)] : files.slice(0, 1);
  const bytes = new Uint8Array(parts.reduce((sum, { size }) => sum + size, 0));
  let offset = 0;
  for (const part of parts) {
    bytes.set(part.bytes, offset);
    offset += part.size;
  }
  const base = (parts[0]?.base ?? DEFAULT_BASE) >>> 0;
  if (files.length > 1) {
    const names = parts.map(({ name }) => quote(name)).join(", then ");
    report.add(
      "note",
      `of the ${files.length} files, the image at 0x${hex(base)} is ${names}`,
      parts[0].place,
    );
  }
  return { bytes, base };
}

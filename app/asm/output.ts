import { hex } from "../machine/format.ts";
import type { Assembly } from "./assembly.ts";

const ERASED = 0xff;

/** The image as it lies in a chip of `size` bytes, which must be enough. */
export function padImage(bytes: Uint8Array, size: number, fill = ERASED): Uint8Array<ArrayBuffer> {
  const padded = new Uint8Array(size).fill(fill, bytes.length);
  padded.set(bytes);
  return padded;
}

/** The labels by address, in the .sym format of no$psx and armips. */
export function symbolFile({ symbols }: Pick<Assembly, "symbols">): string {
  return symbols
    .filter(({ kind }) => kind === "label")
    .sort((a, b) => a.value - b.value)
    .map(({ name, value }) => `${hex(value)} ${name}\n`)
    .join("");
}

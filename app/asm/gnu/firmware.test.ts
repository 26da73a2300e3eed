import { expect, test } from "vitest";
import { buildFirmware } from "../../firmware/build.ts";
import { EXAMPLES } from "../../firmware/examples.ts";
import { FIRMWARE_SOURCES } from "../../firmware/sources.ts";
import { IO_SYMBOLS } from "../../machine/io-map.ts";
import { withGnuTools } from "../../testing/gnu-tools.ts";
import { resolvePath } from "../assemble.ts";

const gnu = withGnuTools();

function withIncludes(file) {
  return FIRMWARE_SOURCES[file].replace(/^\s*\.include\s+"(.*)".*$/gm, (_, name) =>
    withIncludes(resolvePath(name, file)),
  );
}

/**
 * GNU as leaves addresses to the linker, so the opening `.org` and each `.phase` become a section in a linker
 * script, and what needs an address at once is restated or, if it only checks, left out. Instructions stay as they are.
 */
function buildWithGnu(file) {
  const sections = [];
  const addSection = (runsAt, storedAt, padding = "") => {
    const name = `.part${sections.length}`;
    sections.push(`${name} ${runsAt} : AT(${storedAt}) SUBALIGN(1) { ${padding} *(${name}) }`);
    return `.section ${name}, "ax"`;
  };
  const open = (address, alignment) => {
    const n = sections.length;
    const stored = n === 0 ? "at_0" : `LOADADDR(.part${n - 1}) + SIZEOF(.part${n - 1})`;
    const padding = alignment ? `FILL(0xFFFFFFFF); . = ALIGN(${alignment});` : "";
    if (!address) return addSection(stored, stored, padding);
    const runsAt = address.startsWith(".") ? `((${stored} + at_${n}) & 0xFFFFFFFF)` : `at_${n}`;
    const placed = `.globl at_${n}; at_${n} = ${address.replace(/^\./, "0")}; part_address = at_${n}`;
    return `${addSection(runsAt, stored, padding)}; ${placed}`;
  };
  const source = withIncludes(file)
    .replace(
      /^\s*\.(?:org|phase|dephase)\b([^#\n]*)(?:\s*\.balign (\d+), 0xFF)?/gm,
      (_, address, alignment) => open(address.trim(), alignment),
    )
    .replace(/^\s*\.if\s.*\n\s*\.error\s.*\n\s*\.endif/gm, "")
    .replace(/pad_to\s+\w+\s*$/, "")
    .replace(/^\s*pad_to\s+(0xBFC7\w+)/gm, (_, address) => addSection(address, address))
    .replace(/^\s*pad_to\s+(?=[a-z])/gm, ".org ")
    .replace(/\.space\s(.*) - \.$/gm, ".org $1 - part_address")
    .replace(/\.half\s+(?:(.*), )?(\\\w+)$/gm, ".half $1; .reloc ., R_MIPS_LO16, $2; .half 0")
    .replace(/^\s*\.fill\s(.*), 4, ([a-z]\w*)$/gm, ".rept $1; .word $2; .endr");
  const names = Object.entries(IO_SYMBOLS).map(([name, value]) => `${name} = ${value}\n`);
  return gnu.build(names.join("") + source, sections.join("\n"), {}, "-no-pad-sections");
}

test.for(["bios/bios.s", ...EXAMPLES.map(({ fileName }) => fileName)])(
  "%s has the same bytes from GNU as",
  (file) => {
    const { bytes } = buildFirmware(FIRMWARE_SOURCES, file);
    const theirs = buildWithGnu(file);
    expect(bytes.length).toBeGreaterThan(0x100);
    expect(theirs.length).toBeLessThanOrEqual(bytes.length);
    // The zeros that fill up the BIOS were left out.
    const at = bytes.findIndex((byte, at) => byte !== (theirs[at] ?? 0));
    const around = (image) => Buffer.from(image.subarray(at & ~3, (at & ~3) + 16)).toString("hex");
    expect(at, `ours ${around(bytes)}, GNU's ${around(theirs)}`).toBe(-1);
  },
);

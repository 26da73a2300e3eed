/** The assembly of PSn00bSDK and ps1-bare-metal, against GNU as and ld. */
import { basename } from "node:path";
import { expect, test } from "vitest";
import { assemble, formatDiagnostic } from "../../asm/assemble.ts";
import { withGnuTools } from "../gnu-tools.ts";
import { outside } from "./outside-files.ts";

const gnu = withGnuTools();

/** What other objects define has to be somewhere. */
const ELSEWHERE = 0x1f100000;

/**
 * Some files include what a build makes, or an .inc by its old name. One gives `li` a label, of which GNU as
 * silently keeps 16 bits and we keep all. ld orders global commons by a hash, so they are made local.
 */
function standingAlone(text) {
  return text
    .replace(/\.include\s+"(?:.*\/)?(\w+)\.\w+"/g, '.include "$1.inc"')
    .replace(/\.incbin\s+".*"/g, '.ascii "a binary"')
    .replace(/\.comm\s+(\w+)/g, ".local $1; $&")
    .replace(/\bli(\s+\$\w+,\s*\.L\w+\s)/g, "la$1");
}

test.for(["PSn00bSDK", "ps1-bare-metal"])(
  "every .s file of %s has the bytes of GNU as",
  (project, context) => {
    const sources = outside.within(context, project, /\.s$/);
    expect(sources.size).toBeGreaterThan(0);
    const includes = Object.fromEntries(
      Array.from(outside.within(context, project, /\.inc$/), ([path, bytes]) => [basename(path), bytes]),
    );
    for (const [path, bytes] of sources) {
      const text = standingAlone(bytes.toString());
      gnu.run("as", "-march=r3000 -W b.s -o b.o", { ...includes, "b.s": `${text}\n` });
      const externals = (gnu.run("nm", "-u -j b.o").match(/\S+/g) ?? [])
        .filter((name) => name !== "_gp")
        .map((name, i) => `${name} = ${ELSEWHERE + 16 * i};`)
        .join("");
      const ours = assemble(`${text}\n${externals}`, { readFile: (name) => includes[name] });
      const errors = ours.diagnostics.filter(({ severity }) => severity === "error");
      expect.soft(errors.map(formatDiagnostic), path).toEqual([]);
      const theirs = gnu.buildFlat(text, "", externals);
      expect.soft(theirs.length, path).toBeGreaterThanOrEqual(ours.bytes.length);
      // GNU as rounds a section up to its alignment, with zeros.
      const firstDifference = theirs.findIndex((byte, at) => byte !== (ours.bytes[at] ?? 0));
      expect.soft(firstDifference, path).toBe(-1);
    }
  },
);

import fc from "fast-check";
import { expect } from "vitest";
import { type AssembleOptions, assemble } from "../asm/assemble.ts";

/** Cuts the sources about, and splices in their own words and `signs`. The seed is fixed. */
export function expectToSurviveDamage(
  sources: string[],
  signs: string[],
  options: AssembleOptions,
  numRuns: number,
) {
  const pieces = [...new Set(sources.join(" ").split(/\s+/)), ...signs];
  const edit = fc.record({ at: fc.noBias(fc.nat()), cut: fc.nat(12), piece: fc.constantFrom(...pieces) });
  const property = fc.property(
    fc.constantFrom(...sources),
    fc.array(edit, { minLength: 1 }),
    (whole, edits) => {
      const source = edits.reduce((text, { at, cut, piece }) => {
        const from = at % text.length;
        return text.slice(0, from) + piece + text.slice(from + cut);
      }, whole);
      const { ok, diagnostics } = assemble(source, options);
      expect(diagnostics.filter(({ message }) => message.includes("the assembler failed"))).toEqual([]);
      expect(diagnostics.some(({ severity }) => severity === "error")).toBe(!ok);
    },
  );
  fc.assert(property, { seed: 1994, numRuns });
}

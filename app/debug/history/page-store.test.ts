import fc from "fast-check";
import { expect, test } from "vitest";
import { Core } from "../../machine/core/core.ts";
import { PageStore } from "./page-store.ts";

const BYTES = 0x8000;
const core = new Core(1);

/** Few places and values, so that bytes often return to what they once were. The places straddle pages. */
const poke = fc.record({ at: fc.constantFrom(0, 31, 0x1fff, 0x2000, BYTES - 1), value: fc.nat(1) });
const step = fc.oneof(poke, fc.constant("keep"), fc.nat(9));

test.for([
  ["in the core's memory", () => core.allocate(BYTES)],
  ["elsewhere", () => new Uint8Array(BYTES)],
])("an array %s comes back as it was kept, through any writes and restores", ([, allocate]) => {
  const property = fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
    core.reset(0x200000);
    const [store, array, kept] = [new PageStore(core), allocate(), []];
    const restore = ({ form, copy }) => expect(Buffer.compare(form.restore(array), copy)).toBe(0);
    for (const each of ["keep", ...steps]) {
      if (each === "keep")
        kept.push({ form: store.keep(array, { pages: [], ownBytes: 0 }), copy: array.slice() });
      else if (typeof each === "number") restore(kept[each % kept.length]);
      else array[each.at] = each.value;
    }
    kept.forEach(restore);
  });
  fc.assert(property, { seed: 2681, numRuns: 200 });
});

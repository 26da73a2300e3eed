import fc from "fast-check";
import { expect, test } from "vitest";
import { Core } from "../../machine/core/core.ts";
import { PageStore } from "./page-store.ts";

const BYTES = 0x8000;
const core = new Core(1);

/** Few places and values, so that bytes often return to what they once were. The places straddle pages. */
const poke = fc.record({ at: fc.constantFrom(0, 31, 0x3ff, 0x400, BYTES - 1), value: fc.nat(1) });
const step = fc.oneof(poke, fc.constantFrom("keep", "release"), fc.nat(9));

test.for([
  ["in the core's memory", () => core.allocate(BYTES)],
  ["elsewhere", () => new Uint8Array(BYTES)],
])("an array %s comes back as it was kept, through any writes, restores and releases", ([, allocate]) => {
  const property = fc.property(fc.array(step, { minLength: 30, maxLength: 60 }), (steps) => {
    core.reset(0x200000);
    const [store, array, kept] = [new PageStore(core), allocate(), []];
    const restore = ({ form, copy }) => expect(Buffer.compare(form.restore(array), copy)).toBe(0);
    const releaseOne = () => {
      if (kept.length > 1) store.release(kept.splice(-1 - (kept.length % 2), 1)[0].holding);
    };
    for (const each of ["keep", ...steps]) {
      const holding = { pages: [], ownBytes: 0 };
      if (each === "keep") kept.push({ form: store.keep(array, holding), copy: array.slice(), holding });
      else if (each === "release") releaseOne();
      else if (typeof each === "number") restore(kept[each % kept.length]);
      else array[each.at] = each.value;
    }
    kept.forEach(restore);
    for (const { holding } of kept) store.release(holding);
    expect(store.bytes).toBe(new PageStore(core).bytes);
  });
  fc.assert(property, { seed: 2681, numRuns: 200 });
});

import fc from "fast-check";
import { expect, it } from "vitest";
import { SampleEnds } from "./sample-ends.ts";

const HALFWORDS = 0x40000;

function walked(ram: Uint16Array, start: number) {
  for (let block = 0; block < HALFWORDS / 8; block++)
    if (ram[(start + block * 8) % HALFWORDS] & 0x100) return block + 1;
  return Number.POSITIVE_INFINITY;
}

it("finds the end that a walk through sound RAM finds, as that is written and overwritten", () => {
  const near = fc.tuple(fc.constantFrom(0, 0x100, 0x2000, 0x21f00), fc.integer({ min: -12, max: 12 }));
  const address = fc.oneof(
    near.map(([at, by]) => (at + by) & (HALFWORDS - 1)),
    fc.nat(HALFWORDS - 1),
  );
  const write = fc.tuple(address, fc.constantFrom(0x100, 0xffff, 0xfeff));
  fc.assert(
    fc.property(fc.array(write, { maxLength: 40, size: "max" }), fc.array(address), (writes, starts) => {
      const ram = new Uint16Array(HALFWORDS);
      const kept = new SampleEnds(ram);
      for (const [at, halfword] of writes) {
        ram[at] = halfword;
        kept.written(at, halfword);
      }
      for (const ends of [kept, new SampleEnds(ram)])
        expect(starts.map((at) => ends.blocksFrom(at & ~3))).toEqual(
          starts.map((at) => walked(ram, at & ~3)),
        );
    }),
  );
});

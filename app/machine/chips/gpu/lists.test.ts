/** The GPU takes whole packets from where a DMA list holds them. That must be as if each word had been written. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { ChipsBench } from "../../../testing/chips-bench.ts";
import { RETAIL_RAM_BYTES } from "../../memory.ts";

/** Small coordinates under any command, so that whatever a word is taken for is quick to draw. */
const word = fc.oneof(
  { weight: 3, arbitrary: fc.nat().map((bits) => bits & 0x003f003f) },
  { weight: 1, arbitrary: fc.integer({ min: 0, max: 0x9f }).map((command) => (command << 24) | 0x300020) },
  { weight: 1, arbitrary: fc.constantFrom(0x50005000, 0xe1000200, 0xe6000001, 0x74204060, 0x38102030) },
);
const list = fc.array(fc.array(word, { maxLength: 14 }), { minLength: 1, maxLength: 10 });
/** The second starts just before the end of RAM, and goes on in its mirror. */
const start = fc.constantFrom(0x1000, RETAIL_RAM_BYTES - 12);

function drawn({ chips }) {
  const { vram, ...attributes } = chips.gpu.parts.gpuCanvas.state;
  const pixels = Buffer.from(vram.buffer, vram.byteOffset, 160 * 2048).toString("latin1");
  return { attributes, pixels, commands: chips.gpu.parts.gpuCommands.state };
}

test("a list draws what its words draw one by one, wherever its nodes cut the packets", () => {
  const [listed, written] = [new ChipsBench(), new ChipsBench()];
  const blank = drawn(written).pixels;
  const property = fc.property(list, start, (nodes, first) => {
    for (const bench of [listed, written]) {
      bench.send("GP1", 0x01000000, 0x04000002);
      bench.send("GP0", 0xe4000000 | (127 << 10) | 127);
    }
    let at = first;
    for (const [n, words] of nodes.entries()) {
      const next = n === nodes.length - 1 ? 0xffffff : at + 4 + words.length * 4;
      for (const value of [(words.length << 24) | next, ...words]) {
        listed.ram[(at % RETAIL_RAM_BYTES) / 4] = value;
        at += 4;
      }
      written.send("GP0", ...words);
    }
    listed.write("DPCR", 0x800);
    listed.write("D2_MADR", first);
    listed.write("D2_CHCR", 0x01000401);
    listed.waitUntil(() => listed.read("D2_CHCR") === 0x401);
    written.scheduler.advanceTo(written.now + 1e6);
    const [{ pixels, ...rest }, { pixels: wanted, ...wantedRest }] = [drawn(listed), drawn(written)];
    expect(rest).toEqual(wantedRest);
    expect(pixels === wanted).toBe(true);
  });
  fc.assert(property, { seed: 7, numRuns: 150, endOnFailure: true });
  expect(drawn(written).pixels === blank).toBe(false);
});

/** The rasteriser's eight lanes, against psx-spx's rules for one pixel, written out plainly. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { ChipsBench } from "../../../testing/chips-bench.ts";
import { noise } from "../../../testing/sample-files.ts";

const DITHER = [-4, 0, -3, 1, 2, -2, 3, -1, -3, 1, -4, 0, 3, -1, 2, -2];
const MIXES = [(b, f) => (b + f) >> 1, (b, f) => b + f, (b, f) => b - f, (b, f) => b + (f >> 2)];
const clamp = (value) => Math.max(0, Math.min(31, value));
const xy = (x, y) => x | (y << 16);

const bench = new ChipsBench();
const { vram } = bench.chips.gpu.parts.gpuCanvas.state;
/** A quarter of it is transparent as a texture. */
const BEFORE = new Uint16Array(noise(2 ** 20).buffer).map((pixel) => (pixel % 4 === 0 ? 0 : pixel));
const [PAGE_X, PAGE_Y, CLUT_X, CLUT_Y] = [960, 256, 912, 300];

function texel({ depth, window }, anyU, anyV) {
  const [u, v] = [anyU, anyV].map((coordinate, n) => {
    const [mask, offset] = [(window >> (n * 5)) & 31, (window >> (10 + n * 5)) & 31];
    return (coordinate & 255 & ~(mask * 8)) | ((offset & mask) * 8);
  });
  const at = (x, y) => BEFORE[y * 1024 + (x % 1024)];
  if (depth === 2) return at(PAGE_X + u, PAGE_Y + v);
  const [perWord, bits] = depth === 0 ? [4, 4] : [2, 8];
  const word = at(PAGE_X + Math.floor(u / perWord), PAGE_Y + v);
  return at(CLUT_X + ((word >> ((u % perWord) * bits)) & (2 ** bits - 1)), CLUT_Y);
}

function expectedPixel(shape, x, y) {
  const { kind, colour, isSemi, mix, masks, isQuad } = shape;
  const back = BEFORE[y * 1024 + x];
  const source = kind === "plain" ? null : texel(shape, shape.u + x - shape.x, shape.v + y - shape.y);
  if (source === 0 || (masks & 2 && back & 0x8000)) return back;
  const dither = isQuad && shape.dithers && kind !== "raw" ? DITHER[(y % 4) * 4 + (x % 4)] : 0;
  const channels = [0, 1, 2].map((n) => {
    const [own, textured] = [(colour >> (n * 8)) & 255, (source >> (n * 5)) & 31];
    const bright = { plain: own, raw: textured * 8, modulated: (textured * own) >> 4 }[kind];
    const front = clamp((bright + dither) >> 3);
    const blends = isSemi && (source === null || source & 0x8000);
    return (blends ? clamp(MIXES[mix]((back >> (n * 5)) & 31, front)) : front) << (n * 5);
  });
  return channels[0] | channels[1] | channels[2] | (source & 0x8000) | (masks & 1 ? 0x8000 : 0);
}

/** A rectangle, or a shaded quad of one colour that covers the same pixels with the same texels. */
function packet({ kind, colour, isSemi, isQuad, x, y, width, height, u, v }, drawMode) {
  const flags = (kind === "plain" ? 0 : 4) | (kind === "raw" ? 1 : 0) | (isSemi ? 2 : 0);
  const clut = (CLUT_X / 16) | (CLUT_Y << 6);
  const texture = (across, down, above) =>
    kind === "plain" ? [] : [xy((u + across) | ((v + down) << 8), above)];
  if (!isQuad) return [((0x60 | flags) << 24) | colour, xy(x, y), ...texture(0, 0, clut), xy(width, height)];
  return [0, 1, 2, 3].flatMap((n) => {
    const [across, down] = [(n & 1) * width, (n >> 1) * height];
    return [
      ((0x38 | flags) << 24) | colour,
      xy(x + across, y + down),
      ...texture(across, down, n ? drawMode : clut),
    ];
  });
}

const anyShape = fc
  .record({
    kind: fc.constantFrom("plain", "raw", "modulated"),
    colour: fc.nat(0xffffff),
    isSemi: fc.boolean(),
    isQuad: fc.boolean(),
    dithers: fc.boolean(),
    mix: fc.nat(3),
    depth: fc.nat(2),
    masks: fc.nat(3),
    window: fc.oneof(fc.constant(0), fc.nat(0xfffff)),
    x: fc.nat(20),
    y: fc.nat(4),
    width: fc.integer({ min: 1, max: 27 }),
    height: fc.integer({ min: 1, max: 5 }),
    u: fc.oneof(fc.nat(255), fc.integer({ min: 230, max: 255 })),
    v: fc.nat(250),
  })
  .filter(({ isQuad, u, width }) => !isQuad || u + width < 256);

test("any texture, dither, blend and mask gives each pixel its value, and leaves its neighbours alone", () => {
  const property = fc.property(anyShape, (shape) => {
    const { x, y, width, height, mix, depth, dithers } = shape;
    const drawMode = (PAGE_X / 64) | 0x10 | (mix << 5) | (depth << 7) | (dithers << 9);
    vram.set(BEFORE);
    bench.send("GP0", 0xe407ffff, 0xe1000000 | drawMode, 0xe2000000 | shape.window, 0xe6000000 | shape.masks);
    bench.send("GP0", ...packet(shape, drawMode));
    for (let row = 0; row < 10; row++) {
      const expected = BEFORE.slice(row * 1024, row * 1024 + 56).map((back, column) =>
        column >= x && column < x + width && row >= y && row < y + height
          ? expectedPixel(shape, column, row)
          : back,
      );
      expect(vram.subarray(row * 1024, row * 1024 + 56).join()).toBe(expected.join());
    }
  });
  fc.assert(property, { seed: 8561, numRuns: 600 });
});

test("a shaded triangle has the same colours whether or not it sets the mask bit, which takes another way", () => {
  const corner = fc.tuple(fc.nat(0xffffff), fc.integer({ min: -30, max: 120 }), fc.nat(23));
  const property = fc.property(fc.tuple(corner, corner, corner), fc.boolean(), (corners, dithers) => {
    const words = corners.flatMap(([colour, x, y]) => [0x30000000 | colour, xy(x & 0x7ff, y)]);
    const [plain, masked] = [0, 1].map((masks) => {
      vram.set(BEFORE);
      bench.send("GP0", 0xe407ffff, 0xe1000000 | (dithers << 9), 0xe6000000 | masks, ...words);
      return vram.slice(0, 24 * 1024).map((pixel) => pixel & 0x7fff);
    });
    expect(plain.findIndex((pixel, at) => pixel !== masked[at])).toBe(-1);
  });
  fc.assert(property, { seed: 8561, numRuns: 200 });
});

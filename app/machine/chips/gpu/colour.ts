/** Arithmetic on 15-bit pixels. */

const CHANNEL_MAX = 0x1f;
/** The most that dither takes from a channel. */
const DITHER_DEPTH = 4;
/** By an 8-bit value plus `DITHER_DEPTH`. A modulated texel can be nearly twice as bright as white. */
const SATURATED = Uint8Array.from({ length: 512 }, (_, n) =>
  Math.min(Math.max((n - DITHER_DEPTH) >> 3, 0), CHANNEL_MAX),
);

/** Four rows of four, and then a row for what is not dithered. */
export const DITHER = Int8Array.of(-4, 0, -3, 1, 2, -2, 3, -1, -3, 1, -4, 0, 3, -1, 2, -2, 0, 0, 0, 0);
export const NO_DITHER_ROW = 16;

/** From 8-bit channels, saturating. */
export function toPixel(red: number, green: number, blue: number, dither: number): number {
  const offset = dither + DITHER_DEPTH;
  return SATURATED[red + offset] | (SATURATED[green + offset] << 5) | (SATURATED[blue + offset] << 10);
}

/** From the low 24 bits of a packet's word. */
export function pixelOf(colour: number): number {
  return toPixel(colour & 0xff, (colour >> 8) & 0xff, (colour >> 16) & 0xff, 0);
}

/** A channel of 80h leaves the texel as it is. The mask bit is dropped. */
export function modulate(texel: number, red: number, green: number, blue: number, dither: number): number {
  return toPixel(
    ((texel & CHANNEL_MAX) * red) >> 4,
    (((texel >> 5) & CHANNEL_MAX) * green) >> 4,
    (((texel >> 10) & CHANNEL_MAX) * blue) >> 4,
    dither,
  );
}

const Blend = { average: 0, add: 1, subtract: 2, addQuarter: 3 } as const;

/** Green moves up by 16 bits, which leaves a spare bit above each channel, so that one sum serves all three. */
function spread(pixel: number): number {
  return (pixel & 0x7c1f) | ((pixel & 0x03e0) << 16);
}

const SPARE_BITS = 0x04008020;
const QUARTER_BITS = 0x00e01c07;

/** Each channel whose spare bit is set, as a mask. */
function carried(channels: number): number {
  const spare = channels & SPARE_BITS;
  return spare - (spare >> 5);
}

/** By one of the four modes of semi-transparency. The mask bit is dropped. */
export function blend(mode: number, back: number, front: number): number {
  const behind = spread(back);
  const ahead = spread(front);
  let channels: number;
  if (mode === Blend.average) {
    channels = (behind + ahead) >> 1;
  } else if (mode === Blend.subtract) {
    channels = (behind | SPARE_BITS) - ahead;
    channels &= carried(channels);
  } else {
    channels = behind + (mode === Blend.add ? ahead : (ahead >> 2) & QUARTER_BITS);
    channels |= carried(channels);
  }
  return (channels & 0x7c1f) | ((channels >> 16) & 0x03e0);
}

/**
 * Paints a row of one primitive's pixels, through texture, dither, blend and mask. A cart's menu redraws millions
 * of them a second, so each kind of row has its own loop, and nothing is allocated.
 */
import { getField } from "../../register-table.ts";
import { isSet } from "../fields.ts";
import { type Canvas, MASK_BIT, VRAM_HEIGHT, VRAM_WIDTH, vramIndex } from "./canvas.ts";
import { blend, DITHER, modulate, NO_DITHER_ROW, toPixel } from "./colour.ts";
import { GPUSTAT } from "./gpu-registers.ts";

const TEXTURE_SIZE = 256;
const OPAQUE = -1;
/** A shorter row is quicker to write pixel by pixel. */
const LEAST_FILL = 24;

/** What varies over a primitive, as places in `Brush.origin`, `perX` and `perY`. */
export const [RED, GREEN, BLUE, U, V] = [0, 1, 2, 3, 4];
export const ATTRIBUTES = 5;
/** They are fixed-point numbers, which wrap at 32 bits but are in range wherever a pixel is drawn. */
export const FRACTION_BITS = 20;

export type Texturing = "none" | "raw" | "modulated";

export class Brush {
  /** Each attribute is a plane over the screen. */
  readonly origin = new Int32Array(ATTRIBUTES);
  readonly perX = new Int32Array(ATTRIBUTES);
  readonly perY = new Int32Array(ATTRIBUTES);
  /** The drawing area, inclusive. It and all below are unpacked by `pickUp` for one primitive. */
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  private isTextured = false;
  private isModulated = false;
  private isShaded = false;
  private isDithered = false;
  private blendMode = OPAQUE;
  private setBit = 0;
  private checkBit = 0;
  private depth = 0;
  private pageX = 0;
  private pageY = 0;
  private clutX = 0;
  private clutRow = 0;
  private keepU = 0;
  private keepV = 0;
  private forceU = 0;
  private forceV = 0;
  private readonly vram: Uint16Array;

  constructor(readonly canvas: Canvas) {
    this.vram = canvas.state.vram;
  }

  /** `dithers` says whether this kind of primitive is dithered when the draw mode says so. */
  pickUp(texturing: Texturing, clut: number, isSemiTransparent: boolean, dithers: boolean): void {
    const { drawMode, areaTopLeft, areaBottomRight, setMask, checkMask } = this.canvas.state;
    this.left = areaTopLeft & (VRAM_WIDTH - 1);
    this.top = areaTopLeft >> 10;
    this.right = areaBottomRight & (VRAM_WIDTH - 1);
    this.bottom = areaBottomRight >> 10;
    this.isTextured = texturing !== "none";
    this.isModulated = texturing === "modulated";
    this.isShaded = dithers;
    this.isDithered = dithers && isSet(GPUSTAT.dither, drawMode);
    this.blendMode = isSemiTransparent ? getField(GPUSTAT.blend, drawMode) : OPAQUE;
    this.setBit = setMask ? MASK_BIT : 0;
    this.checkBit = checkMask ? MASK_BIT : 0;
    if (this.isTextured) this.pickUpTexture(clut);
  }

  /** From `first` to `last`, which lie inside the drawing area. */
  paint(y: number, first: number, last: number): void {
    if (this.isTextured) this.paintTextured(y, first, last);
    else if (this.isShaded) this.paintShaded(y, first, last);
    else this.paintFlat(y, first, last);
  }

  private pickUpTexture(clut: number): void {
    const { drawMode, textureWindow } = this.canvas.state;
    this.depth = getField(GPUSTAT.textureDepth, drawMode);
    this.pageX = getField(GPUSTAT.pageX, drawMode) * 64;
    this.pageY = getField(GPUSTAT.pageY, drawMode) * TEXTURE_SIZE;
    this.clutX = (clut & 63) * 16;
    this.clutRow = vramIndex(0, clut >> 6);
    // Two masks and two offsets, of five bits each, in steps of 8 texels.
    const maskU = (textureWindow & 0x1f) * 8;
    const maskV = ((textureWindow >> 5) & 0x1f) * 8;
    this.keepU = TEXTURE_SIZE - 1 - maskU;
    this.keepV = TEXTURE_SIZE - 1 - maskV;
    this.forceU = ((textureWindow >> 10) * 8) & maskU;
    this.forceV = ((textureWindow >> 15) * 8) & maskV;
  }

  private valueAt(attribute: number, x: number, y: number): number {
    return (
      (this.origin[attribute] + Math.imul(this.perX[attribute], x) + Math.imul(this.perY[attribute], y)) | 0
    );
  }

  private paintFlat(y: number, first: number, last: number): void {
    const { vram, origin, blendMode, setBit, checkBit } = this;
    const pixel = toPixel(
      origin[RED] >> FRACTION_BITS,
      origin[GREEN] >> FRACTION_BITS,
      origin[BLUE] >> FRACTION_BITS,
      0,
    );
    const start = vramIndex(first, y);
    const end = start + last - first + 1;
    if (blendMode === OPAQUE && checkBit === 0 && end - start >= LEAST_FILL) {
      vram.fill(pixel | setBit, start, end);
      return;
    }
    for (let at = start; at < end; at++) {
      const back = vram[at];
      if ((back & checkBit) === 0)
        vram[at] = (blendMode === OPAQUE ? pixel : blend(blendMode, back, pixel)) | setBit;
    }
  }

  private paintShaded(y: number, first: number, last: number): void {
    const { vram, perX, blendMode, setBit, checkBit } = this;
    const ditherRow = this.isDithered ? (y & 3) * 4 : NO_DITHER_ROW;
    const redStep = perX[RED];
    const greenStep = perX[GREEN];
    const blueStep = perX[BLUE];
    let red = this.valueAt(RED, first, y);
    let green = this.valueAt(GREEN, first, y);
    let blue = this.valueAt(BLUE, first, y);
    const start = vramIndex(first, y);
    const end = start + last - first + 1;
    for (let at = start; at < end; at++) {
      const dither = DITHER[ditherRow | (at & 3)];
      const pixel = toPixel(red >> FRACTION_BITS, green >> FRACTION_BITS, blue >> FRACTION_BITS, dither);
      const back = vram[at];
      if ((back & checkBit) === 0)
        vram[at] = (blendMode === OPAQUE ? pixel : blend(blendMode, back, pixel)) | setBit;
      red = (red + redStep) | 0;
      green = (green + greenStep) | 0;
      blue = (blue + blueStep) | 0;
    }
  }

  private paintTextured(y: number, first: number, last: number): void {
    const { vram, depth, pageX, pageY, clutX, clutRow, keepU, keepV, forceU, forceV } = this;
    const uStep = this.perX[U];
    const vStep = this.perX[V];
    const entryMask = depth === 0 ? 0x0f : 0xff;
    let u = this.valueAt(U, first, y);
    let v = this.valueAt(V, first, y);
    for (let x = first; x <= last; x++) {
      const column = ((u >> FRACTION_BITS) & keepU) | forceU;
      const row = ((pageY + (((v >> FRACTION_BITS) & keepV) | forceV)) & (VRAM_HEIGHT - 1)) << 10;
      u = (u + uStep) | 0;
      v = (v + vStep) | 0;
      let texel: number;
      if (depth >= 2) {
        texel = vram[row | ((pageX + column) & (VRAM_WIDTH - 1))];
      } else {
        const bit = column << (2 + depth);
        const entry = (vram[row | ((pageX + (bit >> 4)) & (VRAM_WIDTH - 1))] >> (bit & 15)) & entryMask;
        texel = vram[clutRow | ((clutX + entry) & (VRAM_WIDTH - 1))];
      }
      if (texel !== 0) this.paintTexel(x, y, texel);
    }
  }

  private paintTexel(x: number, y: number, texel: number): void {
    const at = vramIndex(x, y);
    const back = this.vram[at];
    if ((back & this.checkBit) !== 0) return;
    const maskBit = texel & MASK_BIT;
    let pixel = texel;
    if (this.isModulated) {
      pixel = modulate(
        texel,
        this.valueAt(RED, x, y) >> FRACTION_BITS,
        this.valueAt(GREEN, x, y) >> FRACTION_BITS,
        this.valueAt(BLUE, x, y) >> FRACTION_BITS,
        this.isDithered ? DITHER[(y & 3) * 4 + (x & 3)] : 0,
      );
    }
    if (maskBit !== 0 && this.blendMode !== OPAQUE) pixel = blend(this.blendMode, back, pixel);
    this.vram[at] = pixel | maskBit | this.setBit;
  }
}

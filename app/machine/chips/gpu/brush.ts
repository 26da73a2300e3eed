/** Hands the draw mode and a command's shapes to the rasteriser. Each shape returns the pixels that it covered. */
import { RASTERISER_WASM } from "virtual:rasteriser-wasm";
import { getField } from "../../register-table.ts";
import { isSet } from "../fields.ts";
import type { Canvas } from "./canvas.ts";
import { GPUSTAT } from "./gpu-registers.ts";
import type * as functions from "./wasm/index.ts";
import { Blend, Style } from "./wasm/layout.ts";

const TEXTURE_SIZE = 256;
/** Not a palette's place. */
export const NO_TEXTURE = -1;

let compiled: WebAssembly.Module | undefined;

function signed11(value: number): number {
  return (value << 21) >> 21;
}

/** As the rasteriser takes a position. */
function pack(x: number, y: number): number {
  return (x & 0xffff) | (y << 16);
}

export class Brush {
  readonly wasm: typeof functions;

  constructor(readonly canvas: Canvas) {
    const { memory, at } = canvas.place;
    compiled ??= new WebAssembly.Module(RASTERISER_WASM);
    this.wasm = new WebAssembly.Instance(compiled, { env: { memory } })
      .exports as unknown as typeof functions;
    this.wasm.start(at);
  }

  /** `dithers` says whether this kind of primitive is dithered when the draw mode says so. */
  pickUp(clut: number, isSemiTransparent: boolean, dithers: boolean): void {
    const { drawMode, textureWindow, areaTopLeft, areaBottomRight, setMask, checkMask } = this.canvas.state;
    const style =
      (clut === NO_TEXTURE ? 0 : Style.textured) |
      (dithers && isSet(GPUSTAT.dither, drawMode) ? Style.dithered : 0) |
      (setMask ? Style.setMask : 0) |
      (checkMask ? Style.checkMask : 0);
    const blend = isSemiTransparent ? getField(GPUSTAT.blend, drawMode) : Blend.opaque;
    this.wasm.pickUp(style, blend, areaTopLeft, areaBottomRight);
    if (clut === NO_TEXTURE) return;
    const pageX = getField(GPUSTAT.pageX, drawMode) * 64;
    const pageY = getField(GPUSTAT.pageY, drawMode) * TEXTURE_SIZE;
    this.wasm.setTexture(getField(GPUSTAT.textureDepth, drawMode), pageX, pageY, clut, textureWindow);
  }

  /** A packet's position, moved by the drawing offset. */
  cornerAt(position: number): number {
    const { offset } = this.canvas.state;
    return pack(signed11(position) + signed11(offset), signed11(position >> 16) + signed11(offset >> 11));
  }

  /** Both ends are drawn. */
  drawLine(from: number, fromColour: number, to: number, toColour: number): number {
    if (this.wasm.isTooLong(from, to)) return 0;
    const [fromX, fromY, toX, toY] = [(from << 16) >> 16, from >> 16, (to << 16) >> 16, to >> 16];
    const steps = Math.max(Math.abs(toX - fromX), Math.abs(toY - fromY));
    const exact = (first: number, last: number, step: number): number =>
      first + ((last - first) * step) / (steps || 1);
    const channel = (shift: number, step: number): number =>
      Math.round(exact((fromColour >> shift) & 0xff, (toColour >> shift) & 0xff, step)) << shift;
    // Halfway between two pixels, a console takes the left one, and the row nearer to the right-hand end.
    const rises = (toX - fromX) * (toY - fromY) < 0;
    for (let step = 0; step <= steps; step++) {
      const x = Math.ceil(exact(fromX, toX, step) - 0.5);
      const y = rises ? Math.ceil(exact(fromY, toY, step) - 0.5) : Math.round(exact(fromY, toY, step));
      this.wasm.drawRectangle(
        pack(x, y),
        channel(0, step) | channel(8, step) | channel(16, step),
        0,
        1,
        1,
        0,
        0,
      );
    }
    return steps + 1;
  }
}

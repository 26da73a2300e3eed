/** Rectangles of one top and height. `sides` has the left and the right of each. */
interface RectangleRow {
  y: number;
  height: number;
  sides: number[];
}

/** Rectangles to be filled alike, in whole device pixels. A lane has thousands, in a few rows. */
export class Rectangles {
  readonly rows: RectangleRow[] = [];

  /** One that touches or overlaps the last of its row only widens that. */
  rect(x: number, y: number, width: number, height: number): void {
    const { sides } = this.rowOf(y, height);
    const last = sides.length - 1;
    if (last > 0 && x >= sides[last - 1] && x <= sides[last]) sides[last] = Math.max(sides[last], x + width);
    else sides.push(x, x + width);
  }

  private rowOf(y: number, height: number): RectangleRow {
    for (const row of this.rows) if (row.y === y && row.height === height) return row;
    const row = { y, height, sides: [] };
    this.rows.push(row);
    return row;
  }
}

let scratch: OffscreenCanvasRenderingContext2D | undefined;
let image: ImageData | undefined;
const pixels = new Map<string, number>();

/** A CSS colour, as one pixel of an `ImageData`. */
function pixelOf(context: OffscreenCanvasRenderingContext2D, colour: string): number {
  if (!pixels.has(colour)) {
    context.clearRect(0, 0, 1, 1);
    context.fillStyle = colour;
    context.fillRect(0, 0, 1, 1);
    pixels.set(colour, new Uint32Array(context.getImageData(0, 0, 1, 1).data.buffer)[0]);
  }
  return pixels.get(colour) as number;
}

/** A picture, one pixel high, that has the colour between each pair of sides. It lasts until the next call. */
export function stripes(sides: readonly number[], width: number, colour: string): OffscreenCanvas {
  scratch ??= new OffscreenCanvas(width, 1).getContext("2d", {
    willReadFrequently: true,
  }) as OffscreenCanvasRenderingContext2D;
  const { canvas } = scratch;
  if (canvas.width !== width) canvas.width = width;
  const pixel = pixelOf(scratch, colour);
  if (image?.width !== width) image = new ImageData(width, 1);
  const row = new Uint32Array(image.data.buffer).fill(0);
  for (let at = 0; at < sides.length; at += 2)
    for (let x = Math.max(sides[at], 0); x < sides[at + 1] && x < width; x++) row[x] = pixel;
  scratch.putImageData(image, 0, 0);
  return canvas;
}

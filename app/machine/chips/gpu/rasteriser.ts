/** Turns shapes into rows of pixels for a brush that has been picked up. Each returns the pixels that it covered. */
import { ATTRIBUTES, BLUE, type Brush, FRACTION_BITS, GREEN, RED, U, V } from "./brush.ts";

export class Vertex {
  x = 0;
  y = 0;
  /** In the brush's order. */
  readonly attributes = new Uint8Array(ATTRIBUTES);
}

/** The GPU drops a polygon or line with an edge longer than this. */
const MAX_WIDTH = 1023;
const MAX_HEIGHT = 511;

const ONE = 1 << FRACTION_BITS;
/** The half makes truncation round. The rest outweighs what the rounded slopes can lose over the largest triangle. */
const ROUNDING = ONE / 2 + (MAX_WIDTH + MAX_HEIGHT) / 2;

function tooFarApart(a: Vertex, b: Vertex): boolean {
  return Math.abs(a.x - b.x) > MAX_WIDTH || Math.abs(a.y - b.y) > MAX_HEIGHT;
}

/** The first pixel at or right of the edge, on a row that the edge crosses. */
function edgeAt(from: Vertex, to: Vertex, y: number): number {
  return (from.x + Math.ceil(((to.x - from.x) * (y - from.y)) / (to.y - from.y))) | 0;
}

/** Lays one attribute's plane through a vertex. */
function setPlane(brush: Brush, attribute: number, through: Vertex, perX: number, perY: number): void {
  const value = through.attributes[attribute] * ONE + ROUNDING;
  brush.perX[attribute] = perX;
  brush.perY[attribute] = perY;
  brush.origin[attribute] = value - Math.imul(perX, through.x) - Math.imul(perY, through.y);
}

/** The right and bottom edges are left out, so that neighbours share no pixel. */
export function drawTriangle(brush: Brush, a: Vertex, b: Vertex, c: Vertex): number {
  if (a.y > b.y) return drawTriangle(brush, b, a, c);
  if (b.y > c.y) return drawTriangle(brush, a, c, b);
  const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  if (area === 0 || tooFarApart(a, b) || tooFarApart(b, c) || tooFarApart(a, c)) return 0;

  const scale = ONE / area;
  for (let attribute = 0; attribute < ATTRIBUTES; attribute++) {
    const toB = b.attributes[attribute] - a.attributes[attribute];
    const toC = c.attributes[attribute] - a.attributes[attribute];
    const perX = Math.round((toB * (c.y - a.y) - toC * (b.y - a.y)) * scale);
    const perY = Math.round((toC * (b.x - a.x) - toB * (c.x - a.x)) * scale);
    setPlane(brush, attribute, a, perX | 0, perY | 0);
  }

  let pixels = 0;
  const lastRow = Math.min(c.y - 1, brush.bottom);
  for (let y = Math.max(a.y, brush.top); y <= lastRow; y++) {
    const long = edgeAt(a, c, y);
    const short = y < b.y ? edgeAt(a, b, y) : edgeAt(b, c, y);
    const first = Math.max(Math.min(long, short), brush.left);
    const last = Math.min(Math.max(long, short) - 1, brush.right);
    if (first <= last) brush.paint(y, first, last);
    // A row is walked even if it is empty, so it takes time.
    pixels += Math.max(last - first + 1, 1);
  }
  return pixels;
}

/** Both ends are drawn. */
export function drawLine(brush: Brush, from: Vertex, to: Vertex): number {
  if (tooFarApart(from, to)) return 0;
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
  const exact = (first: number, last: number, step: number): number =>
    first + ((last - first) * step) / (steps || 1);
  const along = (first: number, last: number, step: number): number => Math.round(exact(first, last, step));
  // Halfway between two pixels, a console takes the left one, and the row nearer to the right-hand end.
  const rises = (to.x - from.x) * (to.y - from.y) < 0;
  brush.perX.fill(0);
  brush.perY.fill(0);
  for (let step = 0; step <= steps; step++) {
    const x = Math.ceil(exact(from.x, to.x, step) - 0.5) | 0;
    const y = (rises ? Math.ceil(exact(from.y, to.y, step) - 0.5) : along(from.y, to.y, step)) | 0;
    if (x < brush.left || x > brush.right || y < brush.top || y > brush.bottom) continue;
    for (let channel = RED; channel <= BLUE; channel++)
      brush.origin[channel] = along(from.attributes[channel], to.attributes[channel], step) * ONE;
    brush.paint(y, x, x);
  }
  return steps + 1;
}

export interface Rectangle {
  corner: Vertex;
  width: number;
  height: number;
  /** 1, or -1 for a flipped texture. */
  stepU: number;
  stepV: number;
}

export function drawRectangle(brush: Brush, { corner, width, height, stepU, stepV }: Rectangle): number {
  const first = Math.max(corner.x, brush.left);
  const last = Math.min(corner.x + width - 1, brush.right);
  const firstRow = Math.max(corner.y, brush.top);
  const lastRow = Math.min(corner.y + height - 1, brush.bottom);
  if (last < first || lastRow < firstRow) return 0;
  setPlane(brush, RED, corner, 0, 0);
  setPlane(brush, GREEN, corner, 0, 0);
  setPlane(brush, BLUE, corner, 0, 0);
  setPlane(brush, U, corner, stepU * ONE, 0);
  setPlane(brush, V, corner, 0, stepV * ONE);
  for (let y = firstRow; y <= lastRow; y++) brush.paint(y, first, last);
  return (last - first + 1) * (lastRow - firstRow + 1);
}

/** Turns shapes into pixels on a canvas that has picked up its brush. Each returns the pixels that it covered. */
import type { Canvas } from "./canvas.ts";

export interface Vertex {
  x: number;
  y: number;
  red: number;
  green: number;
  blue: number;
  u: number;
  v: number;
}

/** The GPU drops a polygon or line with an edge longer than this. */
const MAX_WIDTH = 1023;
const MAX_HEIGHT = 511;

const ATTRIBUTES = ["red", "green", "blue", "u", "v"] as const;

function tooFarApart(a: Vertex, b: Vertex): boolean {
  return Math.abs(a.x - b.x) > MAX_WIDTH || Math.abs(a.y - b.y) > MAX_HEIGHT;
}

/** The first pixel at or right of the edge, on a row that the edge crosses. */
function edgeAt(from: Vertex, to: Vertex, y: number): number {
  return from.x + Math.ceil(((to.x - from.x) * (y - from.y)) / (to.y - from.y));
}

/** The right and bottom edges are left out, so that neighbours share no pixel. */
export function drawTriangle(canvas: Canvas, corners: readonly Vertex[]): number {
  const [a, b, c] = corners.toSorted((first, second) => first.y - second.y);
  const area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
  if (area === 0 || tooFarApart(a, b) || tooFarApart(b, c) || tooFarApart(a, c)) return 0;

  // Each attribute is a plane over the screen; the half makes truncation round.
  const [red, green, blue, u, v] = ATTRIBUTES.map((name) => {
    const toB = b[name] - a[name];
    const toC = c[name] - a[name];
    const perX = (toB * (c.y - a.y) - toC * (b.y - a.y)) / area;
    const perY = (toC * (b.x - a.x) - toB * (c.x - a.x)) / area;
    return { perX, perY, origin: a[name] + 0.5 - perX * a.x - perY * a.y };
  });

  let pixels = 0;
  const lastRow = Math.min(c.y - 1, canvas.bottom);
  for (let y = Math.max(a.y, canvas.top); y <= lastRow; y++) {
    const long = edgeAt(a, c, y);
    const short = y < b.y ? edgeAt(a, b, y) : edgeAt(b, c, y);
    const first = Math.max(Math.min(long, short), canvas.left);
    const last = Math.min(Math.max(long, short) - 1, canvas.right);
    if (last < first) {
      // A row is walked even if it is empty, so it takes time.
      pixels++;
      continue;
    }
    const [redAt, greenAt, blueAt] = [
      red.origin + red.perY * y,
      green.origin + green.perY * y,
      blue.origin + blue.perY * y,
    ];
    const [uAt, vAt] = [u.origin + u.perY * y, v.origin + v.perY * y];
    for (let x = first | 0; x <= last; x++, pixels++) {
      canvas.plot(
        x,
        y,
        (redAt + red.perX * x) | 0,
        (greenAt + green.perX * x) | 0,
        (blueAt + blue.perX * x) | 0,
        (uAt + u.perX * x) | 0,
        (vAt + v.perX * x) | 0,
      );
    }
  }
  return pixels;
}

/** Both ends are drawn. */
export function drawLine(canvas: Canvas, from: Vertex, to: Vertex): number {
  if (tooFarApart(from, to)) return 0;
  const steps = Math.max(Math.abs(to.x - from.x), Math.abs(to.y - from.y));
  const exact = (first: number, last: number, step: number): number =>
    first + ((last - first) * step) / (steps || 1);
  const along = (first: number, last: number, step: number): number => Math.round(exact(first, last, step));
  // Halfway between two pixels, a console takes the left one, and the row nearer to the right-hand end.
  const rises = (to.x - from.x) * (to.y - from.y) < 0;
  for (let step = 0; step <= steps; step++) {
    const x = Math.ceil(exact(from.x, to.x, step) - 0.5);
    const y = rises ? Math.ceil(exact(from.y, to.y, step) - 0.5) : along(from.y, to.y, step);
    if (x < canvas.left || x > canvas.right || y < canvas.top || y > canvas.bottom) continue;
    canvas.plot(
      x,
      y,
      along(from.red, to.red, step),
      along(from.green, to.green, step),
      along(from.blue, to.blue, step),
      0,
      0,
    );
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

export function drawRectangle(canvas: Canvas, { corner, width, height, stepU, stepV }: Rectangle): number {
  const { red, green, blue } = corner;
  const lastColumn = Math.min(corner.x + width - 1, canvas.right);
  const lastRow = Math.min(corner.y + height - 1, canvas.bottom);
  if (lastColumn < Math.max(corner.x, canvas.left)) return 0;
  let pixels = 0;
  for (let y = Math.max(corner.y, canvas.top); y <= lastRow; y++) {
    const v = corner.v + (y - corner.y) * stepV;
    for (let x = Math.max(corner.x, canvas.left); x <= lastColumn; x++, pixels++) {
      canvas.plot(x, y, red, green, blue, corner.u + (x - corner.x) * stepU, v);
    }
  }
  return pixels;
}

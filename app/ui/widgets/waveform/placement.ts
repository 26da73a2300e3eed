import type { View } from "./scene.ts";
import type { Surface } from "./surface.ts";

export const LABEL_WIDTH = 76;

/** Where time lies across a canvas. */
export interface Placement {
  /** In CSS pixels, labels included. */
  width: number;
  view: View;
  /** The cycle of cursor A, if the axis counts from there. */
  origin?: number | null;
}

export interface Cursor {
  cycle: number;
  name: string;
}

export function cursorColour(name: string): string {
  return name === "A" ? "--accent" : "--warning";
}

/** In device pixels. Far outside the canvas, coordinates lose their precision, so they stop just past its edges. */
export function xOf(surface: Surface, { view, width }: Placement, cycle: number): number {
  const x = LABEL_WIDTH + (cycle - view.left) / view.scale;
  return surface.pixels(Math.min(Math.max(x, LABEL_WIDTH - 16), width + 4));
}

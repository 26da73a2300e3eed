import { cycleTicks, timeTicks } from "./axis.ts";
import { type Cursor, cursorColour, LABEL_WIDTH, type Placement, xOf } from "./placement.ts";
import type { Surface } from "./surface.ts";

const ROW_HEIGHT = 12;
export const RULER_HEIGHT = 2 * ROW_HEIGHT;

/** An axis in time above one in cycles, with the cursors' flags. */
export function paintRuler(surface: Surface, placement: Placement, cursors: readonly Cursor[] = []): void {
  const { width, view, origin = null } = placement;
  surface.begin(width, RULER_HEIGHT);
  const { line } = surface;
  const row = surface.pixels(ROW_HEIGHT);
  const flag = surface.pixels(12);
  const flags = cursors.map(({ cycle }) => xOf(surface, placement, cycle));
  for (const [place, ticksOf] of [timeTicks, cycleTicks].entries()) {
    for (const { cycle, text } of ticksOf(view, width - LABEL_WIDTH, origin)) {
      const x = xOf(surface, placement, cycle);
      const left = x + surface.pixels(3);
      surface.fill("--border-strong", x, place * row + line, line, row - line);
      const isCovered =
        place === 1 && flags.some((at) => at + flag > left && at < left + surface.widthOf(text));
      if (!isCovered) surface.text(text, left, (place + 0.55) * row, "--muted");
    }
  }
  for (const [index, { name }] of cursors.entries()) {
    surface.fill(cursorColour(name), flags[index], row, flag, row);
    surface.text(name, flags[index] + flag / 2, row * 1.55, "--surface", "center");
  }
  surface.fill("--surface", 0, 0, surface.pixels(LABEL_WIDTH), 2 * row);
  const since = origin === null ? "" : " - A";
  for (const [place, title] of ["time", "cycle"].entries())
    surface.text(title + since, surface.pixels(6), (place + 0.55) * row, "--muted");
}

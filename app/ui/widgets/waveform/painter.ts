import { cycleTicks } from "./axis.ts";
import type { LaneId, Row } from "./lanes.ts";
import { type Cursor, cursorColour, LABEL_WIDTH, type Placement, xOf } from "./placement.ts";
import { Rectangles } from "./rectangles.ts";
import type { Mark, Scene } from "./scene.ts";
import { CHARACTER_WIDTH, type Surface } from "./surface.ts";

const LEAST_CLOCK_PIXELS = 4;
const UNKNOWN = "unknown";

/** Something drawn over a lane, between two cycles. */
export interface Note {
  lane: LaneId;
  from: number;
  to: number;
  /**
   * `measure`: an arrow. `changed`: a band through every lane. `differs`: a band with a flag at `to`.
   * `met` and `missed`: an arrow, over a bar that ends at `needed`.
   */
  look: "measure" | "changed" | "differs" | "met" | "missed";
  needed?: number;
  text?: string;
}

export interface Picture extends Placement {
  rows: readonly Row[];
  scene: Scene;
  /** Another capture of the same lines, drawn over them. Its marks say where a line is high and where low. */
  overlay?: Scene;
  notes?: readonly Note[];
  cursors?: readonly Cursor[];
  /** Where a click would put a cursor. */
  aim?: number | null;
  /** The cycles outside these are shaded: nothing is known of them. */
  known?: { from: number; to: number };
  /** The lanes' titles are left to the caller. */
  isUntitled?: boolean;
}

/** The top and the bottom line of a lane, in device pixels. */
type Band = readonly [top: number, bottom: number];

export function paintWaves(surface: Surface, picture: Picture): void {
  new Painter(surface, picture).paint();
}

class Painter {
  private readonly bands = new Map<LaneId, Band>();

  constructor(
    private readonly surface: Surface,
    private readonly picture: Picture,
  ) {}

  paint(): void {
    const { surface, bands } = this;
    const { width, rows, scene, overlay, notes = [], view, origin = null, isUntitled } = this.picture;
    surface.begin(
      width,
      rows.reduce((sum, { height }) => sum + height, 1),
    );
    const { canvas, line } = surface;
    for (const { cycle } of cycleTicks(view, width - LABEL_WIDTH, origin))
      surface.fill("--border", this.xOf(cycle), 0, line, canvas.height);
    let y = 0;
    for (const row of rows) {
      const margin = row.kind === "line" && row.height > 13 ? 3 : 2;
      const band: Band = [surface.pixels(y + margin), surface.pixels(y + row.height - 1) - line];
      bands.set(row.id, band);
      y += row.height;
      if (row.id === "clock") this.paintClock(row, band);
      else if (row.kind === "line") this.paintLine(row, scene[row.id] ?? [], band);
      else this.paintBus(row, scene[row.id] ?? [], band);
    }
    this.paintUnknownTime();
    for (const [lane, band] of bands) if (overlay?.[lane]) this.paintOverlay(overlay[lane], band);
    this.paintCursors();
    for (const note of notes) this.paintNote(note);
    surface.fill("--surface", 0, 0, surface.pixels(LABEL_WIDTH), canvas.height);
    for (const { id, title } of isUntitled ? [] : rows)
      surface.text(title, surface.pixels(6), this.middleOf(bands.get(id) as Band), "--text");
  }

  private xOf(cycle: number): number {
    return xOf(this.surface, this.picture, cycle);
  }

  private middleOf([top, bottom]: Band): number {
    return (top + bottom) / 2 + this.surface.line;
  }

  private paintClock(row: Row, [top, bottom]: Band): void {
    const { surface } = this;
    const { view, width } = this.picture;
    if (view.scale * LEAST_CLOCK_PIXELS > 1) {
      surface.fill(row.colour, 0, top, surface.canvas.width, bottom - top + surface.line, 0.35);
      return;
    }
    const lows: Mark[] = [];
    for (let cycle = Math.floor(view.left); cycle < view.left + width * view.scale; cycle++) {
      lows.push({ from: cycle + 0.5, to: cycle + 1, look: "low", text: "" });
    }
    this.paintLine(row, lows, [top, bottom]);
  }

  /** It is filled underneath where it is high, and says which it is if it does not move. */
  private paintLine({ id, colour, restsLow }: Row, marks: readonly Mark[], band: Band): void {
    const { surface } = this;
    const { line, canvas } = surface;
    const [top, bottom] = band;
    const height = bottom - top + line;
    const [solid, tint, busy] = [new Rectangles(), new Rectangles(), new Rectangles()];
    const start = surface.pixels(LABEL_WIDTH);
    const level = (left: number, right: number, isHigh: boolean): void => {
      if (right <= left) return;
      solid.rect(left, isHigh ? top : bottom, right - left, line);
      if (isHigh && id !== "clock") tint.rect(left, top, right - left, height);
      if (left <= start && right >= canvas.width)
        surface.text(isHigh ? "high" : "low", start + surface.pixels(4), this.middleOf(band), "--muted");
    };
    let restFrom = 0;
    for (const { from, to, look } of marks) {
      const left = this.xOf(from);
      const right = Math.max(this.xOf(to), left + line);
      level(restFrom, left, !restsLow);
      restFrom = right;
      if (look === "low" || look === "high") level(left, right, look === "high");
      else {
        if (look === "busy") busy.rect(left, top, right - left, height);
        solid.rect(left, top, right - left, line);
        solid.rect(left, bottom, right - left, line);
      }
      if (look === "busy" && right - left > 2 * line) continue;
      solid.rect(left, top, line, height);
      solid.rect(right, top, line, height);
    }
    level(restFrom, canvas.width, !restsLow);
    const isFlat = marks.length === 0;
    surface.fillAll(colour, tint, isFlat ? 0.07 : 0.18);
    surface.fillAll(colour, busy, 0.5);
    surface.fillAll(colour, solid, isFlat ? 0.6 : 1);
    this.paintTexts(marks, band, "--text");
  }

  private paintBus({ id, kind, colour }: Row, marks: readonly Mark[], band: Band): void {
    const { surface } = this;
    const { line, canvas } = surface;
    const [top, bottom] = band;
    const height = bottom - top + line;
    const floatsAt = id === "data" ? Math.round((top + bottom) / 2) : null;
    const [solid, tint, busy] = [new Rectangles(), new Rectangles(), new Rectangles()];
    let restFrom = 0;
    for (const { from, to, look } of marks) {
      const left = this.xOf(from);
      const width = Math.max(this.xOf(to) - left, line);
      if (look === "label") {
        solid.rect(left, top, line, height);
        continue;
      }
      if (floatsAt !== null && left > restFrom) solid.rect(restFrom, floatsAt, left - restFrom, line);
      restFrom = left + width;
      (look === "busy" ? busy : tint).rect(left, top, width, height);
      if (kind === "bus") {
        solid.rect(left, top, width, line);
        solid.rect(left, bottom, width, line);
      }
      if (look === "busy" && width > 2 * line) continue;
      solid.rect(left, top, line, height);
      if (kind === "bus") solid.rect(left + width, top, line, height);
    }
    if (floatsAt !== null) solid.rect(restFrom, floatsAt, Math.max(canvas.width - restFrom, 0), line);
    surface.fillAll(colour, tint, kind === "bus" ? 0.13 : 0.2);
    surface.fillAll(colour, busy, 0.3);
    surface.fillAll(colour, solid);
    if (kind === "decoded") this.paintWords(marks, band);
    else this.paintTexts(marks, band, id === "phase" ? colour : "--text");
  }

  private roomBetween(left: number, right: number): number {
    return Math.floor(((right - left) / this.surface.ratio - 3) / CHARACTER_WIDTH);
  }

  private paintTexts(marks: readonly Mark[], band: Band, colour: string): void {
    const { surface } = this;
    const middle = this.middleOf(band);
    const present = this.picture.known?.to ?? Number.POSITIVE_INFINITY;
    for (const { from, to, text, look } of marks) {
      if (!text && look !== "unknown") continue;
      const left = Math.max(this.xOf(from), surface.pixels(LABEL_WIDTH));
      const right = this.xOf(Math.min(to, present));
      const fitting = this.roomBetween(left, right);
      if (look === "unknown") {
        const word = [UNKNOWN, "?"].find(({ length }) => length <= fitting);
        if (word) surface.text(word, (left + right) / 2, middle, "--muted", "center");
        continue;
      }
      // An address keeps its last digits, which are the ones that change, and a name its first letters.
      const short =
        look === "label" ? text.slice(0, Math.min(fitting, 3)) : `…${text.slice(text.length - fitting + 1)}`;
      const shown = fitting >= text.length ? text : fitting >= (look === "label" ? 2 : 3) ? short : "";
      if (shown) surface.text(shown, (left + right) / 2, middle, colour, "center");
    }
  }

  /** A word may run on past its mark, as far as the next. */
  private paintWords(marks: readonly Mark[], band: Band): void {
    const { surface } = this;
    for (const [index, { from, to, text, short }] of marks.entries()) {
      const left = Math.max(this.xOf(from), surface.pixels(LABEL_WIDTH));
      if (!text || this.xOf(to) < left) continue;
      const fitting = this.roomBetween(left, this.xOf(marks[index + 1]?.from ?? Number.POSITIVE_INFINITY));
      const cut = fitting > 3 ? `${text.slice(0, fitting - 1)}…` : "";
      const shown = [text, short ?? cut].find(({ length }) => length <= fitting);
      if (shown) surface.text(shown, left + surface.pixels(3), this.middleOf(band), "--text");
    }
  }

  /** A little inside the lane's own line, so that both show where they agree. */
  private paintOverlay(marks: readonly Mark[], band: Band): void {
    const { surface } = this;
    const { line } = surface;
    const [top, bottom] = [band[0] + 2 * line, band[1] - 2 * line];
    const [solid, busy] = [new Rectangles(), new Rectangles()];
    for (const [index, { from, to, look }] of marks.entries()) {
      const left = this.xOf(from);
      const width = Math.max(this.xOf(to) - left, line);
      if (look === "high" || look === "low") solid.rect(left, look === "high" ? top : bottom, width, line);
      else busy.rect(left, top, width, bottom - top + line);
      if (index > 0) solid.rect(left, top, line, bottom - top + line);
    }
    surface.fillAll("--text", busy, 0.3);
    surface.fillAll("--text", solid);
  }

  private paintUnknownTime(): void {
    const { surface } = this;
    const { known } = this.picture;
    const { width, height } = surface.canvas;
    if (!known) return;
    surface.fill("--chrome", 0, 0, this.xOf(known.from), height, 0.85);
    surface.fill("--chrome", this.xOf(known.to) + surface.line, 0, width, height, 0.85);
  }

  private paintCursors(): void {
    const { surface } = this;
    const { cursors = [], aim = null } = this.picture;
    const { height } = surface.canvas;
    if (aim !== null) surface.fill("--text", this.xOf(aim), 0, surface.line, height, 0.35);
    for (const { cycle, name } of cursors) {
      const x = this.xOf(cycle);
      if (name === "A") surface.fill("--accent", x, 0, this.xOf(Math.floor(cycle) + 1) - x, height, 0.18);
      surface.fill(cursorColour(name), x, 0, surface.line, height);
    }
  }

  private paintNote({ lane, from, to, look, needed = to, text }: Note): void {
    const { surface } = this;
    const { line, canvas } = surface;
    const [left, right] = [Math.min(from, to), Math.max(from, to)].map((cycle) => this.xOf(cycle));
    if (look === "changed") surface.fill("--warning", left, 0, right - left, canvas.height, 0.16);
    const band = this.bands.get(lane);
    if (!band || look === "changed") return;
    const [top, bottom] = band;
    const colour = { measure: "--text", met: "--ok", missed: "--error", differs: "--error" }[look];
    if (look === "differs") {
      surface.fill(colour, left, top, right - left + line, bottom - top + line, 0.45);
      surface.triangle(colour, this.xOf(to) + line / 2, top + surface.pixels(5), 0, -surface.pixels(7));
    } else {
      if (look !== "measure")
        surface.fill(colour, left, top, this.xOf(needed) - left, bottom - top + line, 0.3);
      // On a bus the middle holds its value.
      const isOnLine = this.picture.rows.some(({ id, kind }) => id === lane && kind === "line");
      const y = look === "measure" && !isOnLine ? bottom : Math.round((top + bottom) / 2);
      const head = Math.min(surface.pixels(5), (right - left) / 2);
      surface.fill(colour, left, y, right - left + line, line);
      surface.triangle(colour, left, y + line / 2, head, 0);
      surface.triangle(colour, right + line, y + line / 2, -head, 0);
      for (const x of look === "measure" ? [] : [left, right])
        surface.fill(colour, x, 0, line, bottom + line, 0.3);
    }
    if (text) this.paintCaption(text, left, Math.max(right, this.xOf(needed)), band, colour);
  }

  /** After what it speaks of, or before that if there is no room. */
  private paintCaption(text: string, left: number, right: number, band: Band, colour: string): void {
    const { surface } = this;
    const [width, gap] = [surface.widthOf(text), surface.pixels(5)];
    const last = surface.canvas.width - width - gap;
    const before = left - gap - width;
    const x =
      right + gap <= last || before < surface.pixels(LABEL_WIDTH) ? Math.min(right + gap, last) : before;
    surface.fill(
      "--surface",
      x - surface.line,
      band[0],
      width + 2 * surface.line,
      band[1] - band[0] + surface.line,
      0.85,
    );
    surface.text(text, x, this.middleOf(band), colour);
  }
}

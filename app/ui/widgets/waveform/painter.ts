import { token } from "../../state/preferences.ts";
import { grouped } from "../units.ts";
import type { Lane, LaneId } from "./lanes.ts";
import type { Mark, Scene, View } from "./scene.ts";

export const LABEL_WIDTH = 76;
export const RULER_HEIGHT = 15;
const CHARACTER_WIDTH = 6.1;
const LEAST_TICK_SPACING = 95;
const LEAST_CLOCK_PIXELS = 4;
const UNKNOWN = "unknown";
/** These have no idle level to draw. */
const BUSES: readonly LaneId[] = ["address", "data", "phase", "post"];

export interface Picture {
  /** In CSS pixels, labels included. */
  width: number;
  laneHeight: number;
  lanes: readonly Lane[];
  view: View;
  scene: Scene;
  cursors?: readonly { cycle: number; name: string }[];
  /** The cycles outside these are shaded: nothing is known of them. */
  known?: { from: number; to: number };
}

/** Draws waveforms on a canvas, with every line on whole device pixels. */
export class Painter {
  private readonly context: CanvasRenderingContext2D;
  private readonly colours = new Map<string, string>();
  private picture!: Picture;
  private ratio = 1;
  private line = 1;

  /** It keeps the colours of the theme in which it was made. */
  constructor(private readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  paint(picture: Picture): void {
    const { canvas, context } = this;
    const { width, laneHeight, lanes, scene } = picture;
    const height = RULER_HEIGHT + lanes.length * laneHeight;
    this.picture = picture;
    this.ratio = devicePixelRatio;
    this.line = Math.max(Math.floor(this.ratio), 1);
    const size = { width: this.pixels(width), height: this.pixels(height) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    Object.assign(canvas.style, {
      width: `${size.width / this.ratio}px`,
      height: `${size.height / this.ratio}px`,
    });
    context.font = `${10 * this.ratio}px ${this.colour("--mono")}`;
    context.textBaseline = "middle";
    this.fill("--surface", 0, 0, size.width, size.height);

    this.paintRuler();
    for (const [index, lane] of lanes.entries()) {
      const top = this.pixels(RULER_HEIGHT + index * laneHeight + 2);
      const bottom = this.pixels(RULER_HEIGHT + (index + 1) * laneHeight - 1) - this.line;
      if (lane.id === "clock") this.paintClock(lane, top, bottom);
      else this.paintLane(lane, scene[lane.id] ?? [], top, bottom);
    }
    this.paintOverlay();
    this.fill("--surface", 0, 0, this.pixels(LABEL_WIDTH), size.height);
    this.text("cycle", this.pixels(6), this.pixels(RULER_HEIGHT / 2), "--muted", "left");
    for (const [index, { title }] of lanes.entries()) {
      this.text(
        title,
        this.pixels(6),
        this.pixels(RULER_HEIGHT + (index + 0.55) * laneHeight),
        "--text",
        "left",
      );
    }
  }

  private pixels(css: number): number {
    return Math.round(css * this.ratio);
  }

  /** Far outside the canvas, coordinates lose their precision, so they stop just past its edges. */
  private xOf(cycle: number): number {
    const { view, width } = this.picture;
    return this.pixels(
      Math.min(Math.max(LABEL_WIDTH + (cycle - view.left) / view.scale, LABEL_WIDTH - 4), width + 4),
    );
  }

  private colour(name: string): string {
    if (!this.colours.has(name)) this.colours.set(name, token(name));
    return this.colours.get(name) as string;
  }

  private fill(colour: string, x: number, y: number, width: number, height: number, alpha = 1): void {
    const { context } = this;
    context.fillStyle = this.colour(colour);
    context.globalAlpha = alpha;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
  }

  private text(text: string, x: number, y: number, colour: string, align: CanvasTextAlign): void {
    this.context.fillStyle = this.colour(colour);
    this.context.textAlign = align;
    this.context.fillText(text, x, y);
  }

  private paintRuler(): void {
    const { view, width } = this.picture;
    const right = view.left + width * view.scale;
    const room = Math.min(grouped(Math.ceil(right)).length * CHARACTER_WIDTH + 24, LEAST_TICK_SPACING + 20);
    const least = Math.max(room * view.scale, 1);
    const decade = 10 ** Math.floor(Math.log10(least));
    const step = ([1, 2, 5, 10].find((factor) => factor * decade >= least) as number) * decade;
    for (let cycle = Math.max(Math.ceil(view.left / step), 0) * step; cycle < right; cycle += step) {
      const x = this.xOf(cycle);
      this.fill("--border", x, 0, this.line, this.canvas.height);
      this.text(grouped(cycle), x + this.pixels(4), this.pixels(RULER_HEIGHT / 2), "--muted", "left");
    }
  }

  private paintClock({ colour }: Lane, top: number, bottom: number): void {
    const { view, width } = this.picture;
    if (view.scale * LEAST_CLOCK_PIXELS > 1) {
      this.fill(colour, 0, top, this.canvas.width, bottom - top + this.line, 0.35);
      return;
    }
    const lows: Mark[] = [];
    for (let cycle = Math.floor(view.left); cycle < view.left + width * view.scale; cycle++) {
      lows.push({ from: cycle + 0.5, to: cycle + 1, look: "low", text: "" });
    }
    this.paintLane({ id: "clock", title: "", colour }, lows, top, bottom);
  }

  private paintLane(
    { id, colour, restsLow }: Lane,
    marks: readonly Mark[],
    top: number,
    bottom: number,
  ): void {
    const { context, line } = this;
    const height = bottom - top + line;
    const idleAt = id === "data" ? Math.round((top + bottom) / 2) : restsLow ? bottom : top;
    const hasIdleLevel = id === "data" || !BUSES.includes(id);
    const [solid, tint] = [new Path2D(), new Path2D()];
    let idleFrom = 0;
    for (const { from, to, look } of marks) {
      const left = this.xOf(from);
      const width = Math.max(this.xOf(to) - left, line);
      if (look === "label") {
        if (id === "phase") solid.rect(left, top, line, height);
        continue;
      }
      if (hasIdleLevel && left > idleFrom) solid.rect(idleFrom, idleAt, left - idleFrom, line);
      idleFrom = left + width;
      if (id !== "clock") tint.rect(left, top, width, height);
      if (look !== "high") solid.rect(left, bottom, width, line);
      if (look !== "low") solid.rect(left, top, width, line);
      if (look === "busy" && width > 2 * line) continue;
      solid.rect(left, top, line, height);
      solid.rect(left + width, top, line, height);
    }
    if (hasIdleLevel) solid.rect(idleFrom, idleAt, Math.max(this.canvas.width - idleFrom, 0), line);
    context.fillStyle = this.colour(colour);
    context.globalAlpha = marks[0]?.look === "busy" && id !== "post" ? 0.4 : 0.13;
    context.fill(tint);
    context.globalAlpha = 1;
    context.fill(solid);
    this.paintTexts(marks, (top + bottom + 2 * line) / 2, id === "phase" ? colour : "--text");
  }

  private paintTexts(marks: readonly Mark[], middle: number, colour: string): void {
    const present = this.picture.known?.to ?? Number.POSITIVE_INFINITY;
    for (const { from, to, text, look } of marks) {
      if (!text && look !== "unknown") continue;
      const left = Math.max(this.xOf(from), this.pixels(LABEL_WIDTH));
      const right = this.xOf(Math.min(to, present));
      const fitting = Math.floor(((right - left) / this.ratio - 3) / CHARACTER_WIDTH);
      if (look === "unknown") {
        const word = [UNKNOWN, "?"].find(({ length }) => length <= fitting);
        if (word) this.text(word, (left + right) / 2, middle, "--muted", "center");
        continue;
      }
      // An address keeps its last digits, which are the ones that change, and a name its first letters.
      const short =
        look === "label" ? text.slice(0, Math.min(fitting, 3)) : `…${text.slice(text.length - fitting + 1)}`;
      const shown = fitting >= text.length ? text : fitting >= (look === "label" ? 2 : 3) ? short : "";
      if (shown) this.text(shown, (left + right) / 2, middle, colour, "center");
    }
  }

  private paintOverlay(): void {
    const { cursors = [], known, view } = this.picture;
    const { width, height } = this.canvas;
    const top = this.pixels(RULER_HEIGHT);
    if (known) {
      this.fill("--chrome", 0, top, this.xOf(known.from), height, 0.85);
      this.fill("--chrome", this.xOf(known.to) + this.line, top, width, height, 0.85);
    }
    for (const { cycle, name } of cursors) {
      const x = this.xOf(cycle);
      const colour = name === "A" ? "--accent" : "--warning";
      if (name === "A")
        this.fill(
          colour,
          x,
          top,
          Math.min(this.xOf(cycle + 1) - x, this.pixels(1 / view.scale)),
          height,
          0.18,
        );
      this.fill(colour, x, 0, this.line, height);
      this.fill(colour, x, 0, this.pixels(12), top - this.line);
      this.text(name, x + this.pixels(6), top / 2, "--surface", "center");
    }
  }
}

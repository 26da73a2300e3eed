import { token } from "../../state/preferences.ts";
import { type Rectangles, stripes } from "./rectangles.ts";

/** Of the 10-pixel type that a surface writes in. */
export const CHARACTER_WIDTH = 6.1;
/** A longer row of rectangles is quicker to draw as one picture. */
const MOST_FILLED_ONE_BY_ONE = 64;

/** A canvas to draw on in whole device pixels. Colours are tokens of tokens.css, as they were when it was made. */
export class Surface {
  readonly context: CanvasRenderingContext2D;
  /** Device pixels in a CSS pixel, and in a thin line. */
  ratio = 1;
  line = 1;
  private shape = "";
  private readonly colours = new Map<string, string>();

  constructor(readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
    // A context that comes back from being lost has no font.
    canvas.oncontextrestored = () => {
      this.shape = "";
    };
  }

  /** Clears it, and gives it this size in CSS pixels. */
  begin(width: number, height: number): void {
    const shape = `${width} ${height} ${devicePixelRatio}`;
    // Touching its style or its font makes the browser lay the page out there and then.
    if (shape !== this.shape) this.resize(width, height);
    this.shape = shape;
    this.fill("--surface", 0, 0, this.canvas.width, this.canvas.height);
  }

  pixels(css: number): number {
    return Math.round(css * this.ratio);
  }

  fill(colour: string, x: number, y: number, width: number, height: number, alpha = 1): void {
    const { context } = this;
    context.fillStyle = this.colour(colour);
    context.globalAlpha = alpha;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
  }

  fillAll(colour: string, { rows }: Rectangles, alpha = 1): void {
    const { context, canvas } = this;
    context.fillStyle = this.colour(colour);
    context.globalAlpha = alpha;
    for (const { y, height, sides } of rows) {
      if (sides.length > 2 * MOST_FILLED_ONE_BY_ONE)
        context.drawImage(stripes(sides, canvas.width, this.colour(colour)), 0, y, canvas.width, height);
      else
        for (let at = 0; at < sides.length; at += 2)
          context.fillRect(sides[at], y, sides[at + 1] - sides[at], height);
    }
    context.globalAlpha = 1;
  }

  /** With its point at `x` and `y`, and its base `dx` and `dy` from there. */
  triangle(colour: string, x: number, y: number, dx: number, dy: number): void {
    const path = new Path2D();
    path.moveTo(x, y);
    path.lineTo(x + dx + dy * 0.6, y + dy + dx * 0.6);
    path.lineTo(x + dx - dy * 0.6, y + dy - dx * 0.6);
    this.context.fillStyle = this.colour(colour);
    this.context.fill(path);
  }

  text(text: string, x: number, y: number, colour: string, align: CanvasTextAlign = "left"): void {
    this.context.fillStyle = this.colour(colour);
    this.context.textAlign = align;
    this.context.fillText(text, x, y);
  }

  widthOf(text: string): number {
    return this.pixels(text.length * CHARACTER_WIDTH);
  }

  private resize(width: number, height: number): void {
    const { canvas, context } = this;
    this.ratio = devicePixelRatio;
    this.line = Math.max(Math.floor(this.ratio), 1);
    canvas.width = this.pixels(width);
    canvas.height = this.pixels(height);
    canvas.style.width = `${canvas.width / this.ratio}px`;
    canvas.style.height = `${canvas.height / this.ratio}px`;
    context.font = `${10 * this.ratio}px ${this.colour("--mono")}`;
    context.textBaseline = "middle";
    context.imageSmoothingEnabled = false;
  }

  private colour(name: string): string {
    if (!this.colours.has(name)) this.colours.set(name, token(name));
    return this.colours.get(name) as string;
  }
}

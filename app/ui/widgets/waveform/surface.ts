import { token } from "../../state/preferences.ts";

/** Of the 10-pixel type that a surface writes in. */
export const CHARACTER_WIDTH = 6.1;

/** Rectangles to be filled alike. One by one, they are much quicker to draw than a path of them all. */
export class Rectangles {
  readonly numbers: number[] = [];

  rect(x: number, y: number, width: number, height: number): void {
    this.numbers.push(x, y, width, height);
  }
}

/** A canvas to draw on in whole device pixels. Colours are tokens of tokens.css, as they were when it was made. */
export class Surface {
  readonly context: CanvasRenderingContext2D;
  /** Device pixels in a CSS pixel, and in a thin line. */
  ratio = 1;
  line = 1;
  private readonly colours = new Map<string, string>();

  constructor(readonly canvas: HTMLCanvasElement) {
    this.context = canvas.getContext("2d", { alpha: false }) as CanvasRenderingContext2D;
  }

  /** Clears it, and gives it this size in CSS pixels. */
  begin(width: number, height: number): void {
    const { canvas, context } = this;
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

  fillAll(colour: string, { numbers }: Rectangles, alpha = 1): void {
    const { context } = this;
    context.fillStyle = this.colour(colour);
    context.globalAlpha = alpha;
    for (let at = 0; at < numbers.length; at += 4)
      context.fillRect(numbers[at], numbers[at + 1], numbers[at + 2], numbers[at + 3]);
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

  private colour(name: string): string {
    if (!this.colours.has(name)) this.colours.set(name, token(name));
    return this.colours.get(name) as string;
  }
}

/** Decodes the packets of GP0(20h) to GP0(7Fh). The drawing functions return the CPU cycles that they take. */
import { BLUE, type Brush, GREEN, RED, type Texturing, U, V } from "./brush.ts";
import { VRAM_HEIGHT, VRAM_WIDTH } from "./canvas.ts";
import { drawLine, drawRectangle, drawTriangle, Vertex } from "./rasteriser.ts";

const RAW_TEXTURE = 1 << 24;
const SEMI_TRANSPARENT = 1 << 25;
const TEXTURED = 1 << 26;
const QUAD = 1 << 27;
const SHADED = 1 << 28;
export const POLYLINE = 1 << 27;

/** Zero where the packet gives the size. */
const RECTANGLE_SIZES = [0, 1, 8, 16];
/** The bits of the draw mode that a textured polygon replaces, and those that flip a rectangle. */
const PAGE_BITS = 0x09ff;
const FLIP_U = 1 << 12;
const FLIP_V = 1 << 13;

/** From the time that a console takes over large rectangles. */
export const CYCLES_PER_PIXEL = { fill: 0.085, plain: 0.53, blended: 0.8, textured: 1.06, copy: 1.34 };

function has(command: number, bit: number): boolean {
  return (command & bit) !== 0;
}

function signed11(value: number): number {
  return (value << 21) >> 21;
}

function rectangleSize(command: number): number {
  return RECTANGLE_SIZES[(command >>> 27) & 3];
}

function vertexCount(command: number): number {
  return has(command, QUAD) ? 4 : 3;
}

function wordsPerVertex(command: number): number {
  return 1 + Number(has(command, TEXTURED)) + Number(has(command, SHADED));
}

export function polygonWords(command: number): number {
  return vertexCount(command) * wordsPerVertex(command) + Number(!has(command, SHADED));
}

export function lineWords(command: number): number {
  return has(command, SHADED) ? 4 : 3;
}

export function rectangleWords(command: number): number {
  return 2 + Number(has(command, TEXTURED)) + Number(rectangleSize(command) === 0);
}

/** Those of the packet that is being drawn. */
const CORNERS = Array.from({ length: 4 }, () => new Vertex());

function vertex({ canvas }: Brush, n: number, colour: number, position: number, texture: number): Vertex {
  const { offset } = canvas.state;
  const corner = CORNERS[n];
  const { attributes } = corner;
  corner.x = signed11(position) + signed11(offset);
  corner.y = signed11(position >> 16) + signed11(offset >> 11);
  attributes[RED] = colour;
  attributes[GREEN] = colour >> 8;
  attributes[BLUE] = colour >> 16;
  attributes[U] = texture;
  attributes[V] = texture >> 8;
  return corner;
}

function texturingOf(command: number): Texturing {
  if (!has(command, TEXTURED)) return "none";
  return has(command, RAW_TEXTURE) ? "raw" : "modulated";
}

function cyclesFor(command: number, pixels: number): number {
  if (has(command, TEXTURED)) return pixels * CYCLES_PER_PIXEL.textured;
  return pixels * (has(command, SEMI_TRANSPARENT) ? CYCLES_PER_PIXEL.blended : CYCLES_PER_PIXEL.plain);
}

export function drawPolygonPacket(brush: Brush, packet: readonly number[]): number {
  const command = packet[0];
  const { canvas } = brush;
  const stride = wordsPerVertex(command);
  const texturing = texturingOf(command);
  const isTextured = texturing !== "none";
  const isShaded = has(command, SHADED);
  if (isTextured)
    canvas.setDrawMode((canvas.state.drawMode & ~PAGE_BITS) | ((packet[stride + 2] >>> 16) & PAGE_BITS));
  const dithers = isShaded || texturing === "modulated";
  brush.pickUp(texturing, packet[2] >>> 16, has(command, SEMI_TRANSPARENT), dithers);
  for (let n = 0, at = 0; n < vertexCount(command); n++, at += stride)
    vertex(brush, n, isShaded ? packet[at] : command, packet[at + 1], isTextured ? packet[at + 2] : 0);
  let pixels = drawTriangle(brush, CORNERS[0], CORNERS[1], CORNERS[2]);
  if (has(command, QUAD)) pixels += drawTriangle(brush, CORNERS[1], CORNERS[2], CORNERS[3]);
  return cyclesFor(command, pixels);
}

export function drawLinePacket(brush: Brush, packet: readonly number[]): number {
  const [command, start] = packet;
  const [endColour, end] = lineEnd(packet);
  brush.pickUp("none", 0, has(command, SEMI_TRANSPARENT), true);
  return drawLine(brush, vertex(brush, 0, command, start, 0), vertex(brush, 1, endColour, end, 0));
}

/** The first two words of a polyline's next segment, which starts where this one ended. */
export function continuePolyline(packet: readonly number[]): number[] {
  const colourBits = 0xffffff;
  const [endColour, end] = lineEnd(packet);
  return [(packet[0] & ~colourBits) | (endColour & colourBits), end];
}

function lineEnd(packet: readonly number[]): [colour: number, position: number] {
  return has(packet[0], SHADED) ? [packet[2], packet[3]] : [packet[0], packet[2]];
}

export function drawRectanglePacket(brush: Brush, packet: readonly number[]): number {
  const command = packet[0];
  const texturing = texturingOf(command);
  const textureWord = texturing === "none" ? 0 : packet[2];
  const sizeWord = packet[packet.length - 1];
  const { drawMode } = brush.canvas.state;
  brush.pickUp(texturing, textureWord >>> 16, has(command, SEMI_TRANSPARENT), false);
  const pixels = drawRectangle(brush, {
    corner: vertex(brush, 0, command, packet[1], textureWord),
    width: rectangleSize(command) || sizeWord & (VRAM_WIDTH - 1),
    height: rectangleSize(command) || (sizeWord >>> 16) & (VRAM_HEIGHT - 1),
    stepU: has(drawMode, FLIP_U) ? -1 : 1,
    stepV: has(drawMode, FLIP_V) ? -1 : 1,
  });
  return cyclesFor(command, pixels);
}

/** Decodes the packets of GP0(20h) to GP0(7Fh). The drawing functions return the CPU cycles that they take. */
import { type Brush, NO_TEXTURE } from "./brush.ts";
import { VRAM_HEIGHT, VRAM_WIDTH } from "./canvas.ts";

/** A command and its parameters. What follows them means nothing. */
export type Packet = Int32Array;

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
/** The colour that leaves a texture as it is. */
const NEUTRAL = 0x808080;

/** From the time that a console takes over large rectangles. */
export const CYCLES_PER_PIXEL = { fill: 0.085, plain: 0.53, blended: 0.8, textured: 1.06, copy: 1.34 };

function has(command: number, bit: number): boolean {
  return (command & bit) !== 0;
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

function isRaw(command: number): boolean {
  return has(command, TEXTURED) && has(command, RAW_TEXTURE);
}

function clutOf(packet: Packet): number {
  return has(packet[0], TEXTURED) ? packet[2] >>> 16 : NO_TEXTURE;
}

function cyclesFor(command: number, pixels: number): number {
  if (has(command, TEXTURED)) return pixels * CYCLES_PER_PIXEL.textured;
  return pixels * (has(command, SEMI_TRANSPARENT) ? CYCLES_PER_PIXEL.blended : CYCLES_PER_PIXEL.plain);
}

/** `at` is where a corner's colour is in the packet, or would be. */
function colourAt(packet: Packet, at: number): number {
  const command = packet[0];
  if (isRaw(command)) return NEUTRAL;
  return has(command, SHADED) ? packet[at] : command;
}

function textureAt(packet: Packet, at: number): number {
  return has(packet[0], TEXTURED) ? packet[at + 2] : 0;
}

function drawTriangle(brush: Brush, packet: Packet, a: number, stride: number): number {
  const b = a + stride;
  const c = b + stride;
  return brush.wasm.drawTriangle(
    brush.cornerAt(packet[a + 1]),
    colourAt(packet, a),
    textureAt(packet, a),
    brush.cornerAt(packet[b + 1]),
    colourAt(packet, b),
    textureAt(packet, b),
    brush.cornerAt(packet[c + 1]),
    colourAt(packet, c),
    textureAt(packet, c),
  );
}

export function drawPolygonPacket(brush: Brush, packet: Packet): number {
  const command = packet[0];
  const { canvas } = brush;
  const stride = wordsPerVertex(command);
  if (has(command, TEXTURED))
    canvas.setDrawMode((canvas.state.drawMode & ~PAGE_BITS) | ((packet[stride + 2] >>> 16) & PAGE_BITS));
  const dithers = has(command, SHADED | TEXTURED) && !isRaw(command);
  brush.pickUp(clutOf(packet), has(command, SEMI_TRANSPARENT), dithers);
  let pixels = drawTriangle(brush, packet, 0, stride);
  if (has(command, QUAD)) pixels += drawTriangle(brush, packet, stride, stride);
  return cyclesFor(command, pixels);
}

export function drawLinePacket(brush: Brush, packet: Packet): number {
  const [command, start] = packet;
  const [endColour, end] = lineEnd(packet);
  brush.pickUp(NO_TEXTURE, has(command, SEMI_TRANSPARENT), true);
  return brush.drawLine(brush.cornerAt(start), command, brush.cornerAt(end), endColour);
}

/** The first two words of a polyline's next segment, which starts where this one ended. */
export function continuePolyline(packet: Packet): number[] {
  const colourBits = 0xffffff;
  const [endColour, end] = lineEnd(packet);
  return [(packet[0] & ~colourBits) | (endColour & colourBits), end];
}

function lineEnd(packet: Packet): [colour: number, position: number] {
  return has(packet[0], SHADED) ? [packet[2], packet[3]] : [packet[0], packet[2]];
}

export function drawRectanglePacket(brush: Brush, packet: Packet): number {
  const command = packet[0];
  const sizeWord = packet[rectangleWords(command) - 1];
  const { drawMode } = brush.canvas.state;
  brush.pickUp(clutOf(packet), has(command, SEMI_TRANSPARENT), false);
  const pixels = brush.wasm.drawRectangle(
    brush.cornerAt(packet[1]),
    colourAt(packet, 0),
    textureAt(packet, 0),
    rectangleSize(command) || sizeWord & (VRAM_WIDTH - 1),
    rectangleSize(command) || (sizeWord >>> 16) & (VRAM_HEIGHT - 1),
    has(drawMode, FLIP_U) ? -1 : 1,
    has(drawMode, FLIP_V) ? -1 : 1,
  );
  return cyclesFor(command, pixels);
}

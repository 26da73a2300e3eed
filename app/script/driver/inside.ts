/** The first module in the sandbox. The host calls its exports, with text at most, and it can call nothing back. */
import type { Device } from "../device-types.ts";
import { Driver } from "./driver.ts";
import { SLOTS, WINDOW_BYTES } from "./mailbox.ts";
import { outlineOf } from "./outline.ts";
import { pack, unpack } from "./packed-data.ts";
import { summaryOf } from "./summary.ts";

const { parse, stringify } = JSON;

let mailbox: Float64Array;
let window: Uint8Array;
let driver: Driver | undefined;
/** The typed arrays of the data that is on its way out or in. */
let arrays: Uint8Array[] = [];
/** The driver's data keeps it, once there is a driver. */
let randomness = { seed: 0 };

/** A counter through MurmurHash3's finaliser: ours, so that another engine gives the same numbers. */
Math.random = (): number => {
  randomness.seed = (randomness.seed + 0x9e3779b9) | 0;
  let bits = Math.imul(randomness.seed ^ (randomness.seed >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
};

export function connect(shared: ArrayBuffer): void {
  mailbox = new Float64Array(shared, 0, SLOTS);
  window = new Uint8Array(shared, mailbox.byteLength, WINDOW_BYTES);
}

export function adopt(module: { default?: Device<unknown> }): string {
  const device = module.default;
  const outline = outlineOf(device);
  if (device && !outline.fault) {
    driver = new Driver(device, device.state ?? {}, mailbox);
    randomness = Object.assign(driver.data, randomness);
  }
  return stringify(outline, (_, value) => (typeof value === "bigint" ? `${value}n` : value));
}

export function answer(): void {
  driver?.answer();
}

export function takeOutput(): string {
  return stringify(driver?.takeOutput());
}

export function summarise(): string {
  return stringify(driver && summaryOf(driver.data));
}

export function explain(thrown: unknown): string {
  if (!(thrown instanceof Error))
    return stringify([typeof thrown === "string" ? thrown : stringify(thrown), ""]);
  return stringify([`${thrown.name}: ${thrown.message}`, `${thrown.stack}`]);
}

export function packData(): string {
  arrays = [];
  return stringify([pack(driver?.data, arrays, "port"), arrays.map(({ length }) => length)]);
}

export function unpackData(json: string): string {
  arrays = [];
  unpack(parse(json), driver?.data, arrays);
  return stringify(arrays.map(({ length }) => length));
}

/** Copies a piece of one of `arrays` to the window, or from it. */
export function movePiece(json: string): void {
  const [index, start, isOut] = parse(json);
  const piece = arrays[index].subarray(start, start + WINDOW_BYTES);
  if (isOut) window.set(piece);
  else piece.set(window.subarray(0, piece.length));
}

/** The channels and pins of a machine: the console's own, and those that its devices' definitions give. */
import { BUILT_INS } from "./expansion/catalog.ts";
import type { DeviceDescription } from "./expansion/definition.ts";
import { type Channel, CONSOLE_CHANNELS, CONSOLE_PINS, type Pin } from "./probe.ts";

function rankOf(channels: readonly Channel[]): number {
  return Math.max(0, ...channels.map(({ consoleRank = 0 }) => consoleRank));
}

/** Device by device, with the likeliest console first. */
export function channelsOf(devices: readonly DeviceDescription[]): Channel[] {
  const groups = [...devices.map(({ channels = [] }) => channels), CONSOLE_CHANNELS];
  return groups.sort((a, b) => rankOf(b) - rankOf(a)).flat();
}

export function pinsOf(devices: readonly DeviceDescription[]): Pin[] {
  return [...CONSOLE_PINS, ...devices.flatMap(({ pins = [] }) => pins)];
}

/** Fitted or not. Every report and every VCD holds them all. */
export const BUILT_IN_CHANNELS: readonly Channel[] = channelsOf(BUILT_INS);
export const BUILT_IN_PINS: readonly Pin[] = pinsOf(BUILT_INS);

export const TTY_CHANNELS: readonly string[] = BUILT_IN_CHANNELS.map(({ name }) => name);
export const INPUT_CHANNELS: readonly string[] = BUILT_IN_CHANNELS.filter(({ takesInput }) => takesInput).map(
  ({ name }) => name,
);

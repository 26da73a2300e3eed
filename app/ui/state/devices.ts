import { create } from "zustand";
import { channelsOf } from "../../machine/channels.ts";
import type { FittedDevice } from "../../machine/expansion/plan.ts";
import type { Channel } from "../../machine/probe.ts";

interface Fitted {
  devices: readonly FittedDevice[];
  /** The likeliest console first. */
  channels: readonly Channel[];
}

function fittedWith(devices: readonly FittedDevice[]): Fitted {
  return { devices, channels: channelsOf(devices) };
}

/** What is on the port since the last reset, as the worker reported it. */
export const useDevices = create<Fitted>(() => fittedWith([]));

export function showDevices(devices: readonly FittedDevice[]): void {
  useDevices.setState(fittedWith(devices));
}

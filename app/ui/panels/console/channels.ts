import { create } from "zustand";
import type { InputChannel, TtyChannel } from "../../../machine/probe.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { useStatus } from "../../state/status.ts";

/** In the order in which one is chosen for the user. */
export const CHANNEL_TITLES: Readonly<Record<TtyChannel, string>> = {
  duartA: "DUART A",
  atcons: "ATCONS",
  sio1: "SIO1",
  kernel: "Kernel",
  duartB: "DUART B",
  redux: "Redux",
};

export const TAB_ORDER: readonly TtyChannel[] = ["duartA", "duartB", "atcons", "sio1", "redux", "kernel"];

/** The tab that the user has chosen. A reset gives the choice back to whichever channel speaks. */
export const useChosenChannel = create<{ chosen: TtyChannel | null }>(() => ({ chosen: null }));

useStatus.subscribe(
  (now, before) => now.resets !== before.resets && useChosenChannel.setState({ chosen: null }),
);

export function takesInput(channel: TtyChannel): channel is InputChannel {
  return channel !== "kernel" && channel !== "redux";
}

export function isFitted(channel: TtyChannel, setup: PortableSetup | null): boolean {
  if (channel === "atcons") return setup?.expansion.board === "dtl-h2000";
  if (channel === "redux") return setup?.expansion.reduxPorts !== "off";
  return !channel.startsWith("duart") || setup?.expansion.duart !== "none";
}

export function speakingChannel(
  printed: Record<TtyChannel, number>,
  setup: PortableSetup | null,
): TtyChannel {
  const device = (["atcons", "duartA"] as const).find((channel) => isFitted(channel, setup));
  // The built-in BIOS passes the kernel's text on to its device a moment later.
  const isRelayed = device !== undefined && !setup?.bios && printed.kernel < 100;
  const candidates = (Object.keys(CHANNEL_TITLES) as TtyChannel[]).filter(
    (each) => each !== "kernel" || !isRelayed,
  );
  return candidates.find((channel) => printed[channel] > 0) ?? device ?? "kernel";
}

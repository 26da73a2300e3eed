import { create } from "zustand";
import { type Channel, CONSOLE_CHANNELS, type TtyChannel } from "../../../machine/probe.ts";
import { useStatus } from "../../state/status.ts";

/** The tab that the user has chosen. A reset gives the choice back to whichever channel speaks. */
export const useChosenChannel = create<{ chosen: TtyChannel | null }>(() => ({ chosen: null }));

useStatus.subscribe(
  (now, before) => now.resets !== before.resets && useChosenChannel.setState({ chosen: null }),
);

/** A console that speaks, or else the serial port or the kernel, or else any other. */
export function speakingChannel(
  printed: Record<TtyChannel, number>,
  channels: readonly Channel[],
  isBuiltInBios: boolean,
): TtyChannel {
  const consoles = channels.filter(({ consoleRank }) => consoleRank);
  // The built-in BIOS passes the kernel's text on to its device a moment later.
  const isRelayed = consoles.length > 0 && isBuiltInBios && printed.kernel < 100;
  const speaking = [...consoles, ...CONSOLE_CHANNELS, ...channels].find(
    ({ name }) => printed[name] > 0 && (name !== "kernel" || !isRelayed),
  );
  return (speaking ?? consoles.at(0))?.name ?? "kernel";
}

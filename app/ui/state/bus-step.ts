import { create } from "zustand";
import type { Stop } from "../../debug/debugger.ts";
import { BUS_DEVICE_INFO, BUS_DEVICES } from "../../machine/bus/control-registers.ts";
import { ACCESS_KINDS } from "../../machine/bus/trace.ts";
import { lastMatch, type TransactionFilter } from "../../machine/bus/transaction-filter.ts";
import { lengthOf } from "../../machine/bus/waveform.ts";
import { attempt, dismissKey, notify } from "../kit/notices.ts";
import { useDevices } from "./devices.ts";
import { showMoment, useFocus } from "./focus.ts";
import { worker } from "./link/worker.ts";
import { useStatus, useTrace } from "./status.ts";

export interface BusTarget {
  title: string;
  /** An access that matches any of them is the target's. */
  filters: readonly TransactionFilter[];
}

const ANY: BusTarget = { title: "Any device", filters: [{}] };
const NOTICE = "bus-step";
/** After this long the user is told what the machine is waiting for. */
const PATIENCE_MS = 1500;

/** What Bus step stops for: a target by its title, or null for any. */
export const useBusStep = create<{ device: string | null; skipsFetches: boolean }>(() => ({
  device: null,
  skipsFetches: false,
}));

/** Each chip select of the system bus, the port's first. */
export const BUS_TARGETS: readonly BusTarget[] = BUS_DEVICES.map((device) => ({
  title: BUS_DEVICE_INFO[device].title,
  filters: [{ devices: [device] }],
})).sort(
  (a, b) =>
    Number(b.title.startsWith("EXP")) - Number(a.title.startsWith("EXP")) || a.title.localeCompare(b.title),
);

/** What is fitted on the port, but for the cart: that is EXP1. */
export function deviceTargets(): BusTarget[] {
  const fitted = useDevices
    .getState()
    .devices.filter(({ origin, claims }) => origin !== "cart" && claims.length > 0);
  return fitted.map(({ name, claims }) => ({
    title: name,
    filters: claims.map(({ address, size }) => ({ range: { first: address, last: address + size - 1 } })),
  }));
}

useDevices.subscribe(() => {
  if (chosenTarget() === ANY) useBusStep.setState({ device: null });
});

function chosenTarget(): BusTarget {
  const { device } = useBusStep.getState();
  return [...BUS_TARGETS, ...deviceTargets()].find(({ title }) => title === device) ?? ANY;
}

let giveUp = (): void => {};

/** Why this motion ended. Null if it was refused, or if a reset or another such motion came first. */
export function endOf(motion: () => Promise<void>): Promise<Stop | null> {
  giveUp();
  return new Promise((resolve) => {
    const end = (stop: Stop | null): void => {
      unsubscribe();
      resolve(stop);
    };
    const unsubscribe = useStatus.subscribe((now, before) => {
      if (now.resets !== before.resets) end(null);
      else if (now.stops !== before.stops) end(now.stop);
    });
    giveUp = () => end(null);
    void attempt(motion()).then((isTaken) => isTaken || end(null));
  });
}

/** Zooms the analyser to the access that starts at this cycle, without bringing it forward. */
export function frameAccess(start: number): void {
  const { trace } = useTrace.getState();
  if (trace)
    useFocus.setState({ moment: { cycle: start, until: start + lengthOf(trace.get(trace.indexAt(start))) } });
}

function sayStillWaiting(target: BusTarget): void {
  notify({
    kind: "info",
    key: NOTICE,
    text: `No access${target === ANY ? "" : ` to ${target.title}`} has come yet. The machine runs on until one does.`,
    action: { label: "Go back to the previous one", run: () => void stepToAccess(-1) },
  });
}

/** To the next or the previous access to the chosen device, with the analyser's cursor on it. */
export async function stepToAccess(way: 1 | -1): Promise<void> {
  const target = chosenTarget();
  const kinds = useBusStep.getState().skipsFetches
    ? ACCESS_KINDS.filter((kind) => kind !== "fetch")
    : undefined;
  const filters = target.filters.map((filter) => ({ ...filter, kinds }));
  const timer = way === 1 ? setTimeout(() => sayStillWaiting(target), PATIENCE_MS) : undefined;
  const stop = await endOf(() => (way === 1 ? worker.run.stepBus(filters) : worker.run.stepBusBack(filters)));
  clearTimeout(timer);
  dismissKey(NOTICE);
  const { trace } = useTrace.getState();
  const index = trace && stop?.reason === "goal" ? lastMatch(trace, filters) : null;
  if (!trace || index === null) return;
  // One access after another keeps the user's zoom. A device's may lie far from the last.
  (target === ANY ? showMoment : frameAccess)(trace.lastStartOf(index));
}

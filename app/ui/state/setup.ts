import { create } from "zustand";
import type { SavedRun } from "../../debug/saved-run.ts";
import type { DeviceFile } from "../../formats/device-file.ts";
import { PLUGGED_KINDS, type PluggedKind, setupRecords } from "../../formats/work.ts";
import type { MachineInput } from "../../machine/input.ts";
import type { ReplacedSetup } from "../../worker/events.ts";
import type { PortableChanges, PortableSetup } from "../../worker/portable-setup.ts";
import { attempt } from "../kit/notices.ts";
import { sameData } from "./link/same-data.ts";
import { worker } from "./link/worker.ts";
import { useSources } from "./sources.ts";
import { remember } from "./undo.ts";

type Media = Pick<PortableSetup, "cart" | "memoryCard">;

/** What was plugged in at the last reset, as the worker reported it. Null until the worker is up. */
export const useSetup = create<{ setup: PortableSetup | null }>(() => ({ setup: null }));

/** What the guest has written to its flash and its memory card since then. */
export const useWrittenMedia = create<{ media: Media | null }>(() => ({ media: null }));

useSetup.subscribe(() => useWrittenMedia.setState({ media: null }));

/** What the next reset would start from. */
export function presentSetup(): PortableSetup | null {
  const { setup } = useSetup.getState();
  return setup && { ...setup, ...useWrittenMedia.getState().media };
}

/** Resets the machine with these changes and runs it. A refusal becomes a notice, and gives false. */
export function changeSetup(changes: PortableChanges): Promise<boolean> {
  return attempt(worker.setup.change(changes, true));
}

/** As `changeSetup`, but it rejects with a refusal, and waits until the stores show the new setup. */
export async function changeSetupAndShow(changes: PortableChanges): Promise<void> {
  let stop = (): void => {};
  const shown = new Promise((resolve) => {
    stop = useSetup.subscribe(resolve);
  });
  await Promise.all([worker.setup.change(changes, true), shown]).finally(stop);
}

/** A change of which the setup's is a part. The whole of it shares one Undo, and is stored at once. */
export interface LargerChange {
  /** The id of its Undo. */
  ticket: string;
  /** Makes the rest of it, as the new setup is shown. */
  rest(): void;
}

/** By ticket, what is to be done when the worker tells of a change. */
const awaited = new Map<string, () => void>();

/** Without `saved` the machine runs. It rejects with the cause, having changed nothing, if it is refused. */
export async function changeSetupWithin(
  { ticket, rest }: LargerChange,
  changes: PortableChanges,
  saved: SavedRun | null = null,
): Promise<void> {
  const shown = new Promise<void>((resolve) => awaited.set(ticket, () => resolve(rest())));
  try {
    await worker.setup.change(changes, false, saved, ticket);
    await shown;
    // Only now, since the rest may hold breakpoints that a boot meets at once.
    if (!saved) await worker.run.resume();
  } finally {
    awaited.delete(ticket);
  }
}

/** Assembled here, and not written to since. */
function isBuild(piece: PortableSetup[PluggedKind]): boolean {
  const { debugInfo, original } = (piece ?? {}) as Partial<NonNullable<PortableSetup["cart"]>>;
  return debugInfo !== undefined && original === undefined;
}

/** A device that is plugged in afresh from the editor is no loss, nor is an example's that goes with its cart. */
function losesDevice(before: PortableSetup, now: PortableSetup): boolean {
  const { files } = useSources.getState();
  const isKept = ({ name, source }: DeviceFile): boolean =>
    now.devices?.some(
      (file) => file.source === source || (file.name === name && Object.hasOwn(files, name)),
    ) ?? false;
  const isExampleOver = ({ name }: DeviceFile): boolean =>
    name.startsWith("examples/") && !sameData(before.cart, now.cart);
  return before.devices?.some((file) => !isKept(file) && !isExampleOver(file)) ?? false;
}

function rememberReplaced(now: PortableSetup, { setup: before, ticket }: ReplacedSetup): void {
  const changed = PLUGGED_KINDS.filter((kind) => !sameData(before[kind], now[kind]));
  // One build after another is no loss: the sources are still there.
  const isRebuild = changed.some((kind) => isBuild(now[kind]));
  const lost = changed.filter((kind) =>
    kind === "devices" ? losesDevice(before, now) : before[kind] && !(isRebuild && isBuild(before[kind])),
  );
  if (lost.length === 0 && ticket === null) return;
  const old = setupRecords(before);
  // A cart comes back on the board that it was on.
  const needsSettings = lost.includes("cart") || !sameData(old.machine, setupRecords(now).machine);
  const keys = [...changed, ...(needsSettings ? ["machine"] : [])];
  const isRemoved = (kind: PluggedKind): boolean =>
    !now[kind] || (kind === "devices" && (now.devices?.length ?? 0) < (before.devices?.length ?? 0));
  const verb = ticket === null && lost.every(isRemoved) ? "Removed" : "Replaced";
  remember(verb, Object.fromEntries(keys.map((key) => [key, old[key]])), ticket ?? undefined);
}

/** What goes out and what comes in change together, so that the browser's store gets both or neither. */
export function showSetup(setup: PortableSetup, replaced?: ReplacedSetup): void {
  if (replaced) rememberReplaced(setup, replaced);
  useSetup.setState({ setup });
  if (replaced?.ticket) awaited.get(replaced.ticket)?.();
}

/** A refusal becomes a notice. */
export function sendInput(input: MachineInput): void {
  void attempt(worker.run.input(input));
}

import { OPTIONAL_TITLES, setupFor } from "../../../debug/left-out.ts";
import { type BadPiece, type Records, recordsOf, setupOf, setupWithout } from "../../../formats/work.ts";
import { type Moment, readWorkspace, STATE_KEY } from "../../../formats/workspace.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { attempt, messageOf, notify } from "../../kit/notices.ts";
import { newId } from "../ids.ts";
import { sameData } from "../link/same-data.ts";
import { WorkerGone, worker } from "../link/worker.ts";
import { changeSetupWithin, type LargerChange } from "../setup.ts";
import { freeName, useSources } from "../sources.ts";
import { useWaiting } from "../waiting.ts";
import { describePiece, downloadAction } from "./bad-pieces.ts";
import { replaceRecords } from "./records.ts";
import { waitingState } from "./waiting-state.ts";

const NOTICE = "workspace";

/** The user's own sources and breakpoints stay. A source whose name the records want moves aside. */
export function withOwnMovedAside(records: Records, remarks: string[]): Records {
  const { files } = useSources.getState();
  const theirs = recordsOf(records, "source");
  const taken = { ...files, ...Object.fromEntries(theirs) };
  const merged = { ...records };
  for (const [name, contents] of theirs) {
    if (!Object.hasOwn(files, name) || sameData(files[name], contents)) continue;
    const aside = freeName(name.replace(/(\.\w+)?$/, "-mine$1"), taken);
    merged[`source:${aside}`] = taken[aside] = files[name];
    remarks.push(`Your ${name} is kept as ${aside}.`);
  }
  return merged;
}

/** As much of it as the machine takes. Gives the pieces that it does not, and with any of those the state is one. */
export async function plugIn(
  change: LargerChange,
  setup: PortableSetup,
  moment: Moment | null,
): Promise<BadPiece[]> {
  try {
    await changeSetupWithin(change, setup, moment?.run);
    return [];
  } catch (error) {
    if (error instanceof WorkerGone) throw error;
    const refused = await worker.setup.refusals(setup);
    await changeSetupWithin(change, setupWithout(setup, refused));
    const cause = refused.length > 0 ? `It needs the record "${refused[0].key}".` : messageOf(error);
    return moment ? [...refused, { key: STATE_KEY, cause, value: moment }] : refused;
  }
}

function report(
  name: string,
  isRestored: boolean,
  bad: readonly BadPiece[],
  remarks: readonly string[],
): void {
  const details = [...bad.map(describePiece), ...remarks];
  notify({
    kind: details.length > 0 ? "warning" : "info",
    key: NOTICE,
    text: `Opened ${name}, ${isRestored ? "paused where it was saved" : "but not its machine's state"}.`,
    details,
    action: bad.length > 0 ? downloadAction(bad) : undefined,
  });
}

async function open(name: string, bytes: Uint8Array): Promise<void> {
  const { records, moment, bad } = readWorkspace(bytes);
  const { setup, missing } = moment
    ? await setupFor(records, moment, await worker.setup.present())
    : { setup: setupOf(records), missing: [] };
  const usable = missing.length === 0 ? moment : null;
  const remarks = missing.map((kind) => {
    const needed = moment?.leftOut[kind];
    return `Its state needs the ${OPTIONAL_TITLES[kind]} ${needed?.name} (SHA-256 ${needed?.sha256}). It is kept until you open that.`;
  });
  const ticket = newId();
  const rest = (): void => {
    replaceRecords(withOwnMovedAside(records, remarks), ticket);
    useWaiting.setState({ waiting: missing.length > 0 ? { name, bytes } : null });
  };
  const refused = await plugIn({ ticket, rest }, setup, usable);
  report(name, usable !== null && refused.length === 0, [...bad, ...refused], remarks);
}

/** Opens every piece that can be. Rejects with the cause, having changed nothing, if none can. */
export async function openWorkspace(name: string, bytes: Uint8Array): Promise<void> {
  try {
    await open(name, bytes);
  } catch (error) {
    throw new RangeError(`${name}: ${messageOf(error)}`);
  }
}

/** Tells the user if what has just been plugged in is what a workspace's state was waiting for. */
export async function offerWaitingState(): Promise<void> {
  const waiting = await waitingState(await worker.setup.present());
  if (!waiting || waiting.missing.length > 0) return;
  const { name, setup, moment } = waiting;
  const restore = async (): Promise<void> => {
    const rest = (): void => useWaiting.setState({ waiting: null });
    const refused = await plugIn({ ticket: newId(), rest }, setup, moment);
    report(name, refused.length === 0, refused, []);
  };
  notify({
    kind: "info",
    key: NOTICE,
    text: `${name} now has what its machine's state needs.`,
    action: { label: "Restore that state", run: () => void attempt(restore()) },
  });
}

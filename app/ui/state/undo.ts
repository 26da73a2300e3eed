import { create } from "zustand";
import {
  PLUGGED_KINDS,
  type RecordOf,
  type Records,
  recordOf,
  recordsOf,
  withoutAbsent,
} from "../../formats/work.ts";
import { count } from "../../machine/format.ts";
import { newId } from "./ids.ts";
import { sameData } from "./link/same-data.ts";

export type UndoStep = RecordOf<"undo">;

interface Undo {
  /** By id, oldest first. */
  steps: Readonly<Record<string, UndoStep>>;
  /** The id of the one that the user has not yet taken or turned down. */
  offer: string | null;
}

export const useUndo = create<Undo>(() => ({ steps: {}, offer: null }));

/** Each class of step has room of its own, so that no number of small ones pushes out a flashed cart. */
const ROOM = { written: 30, file: 5, small: 100 };
/** A larger disc would fill the browser's store. It is never written to, and its files are on the user's disk. */
const MAX_DISC_BYTES = 64 * 2 ** 20;

const TITLES = { bios: "BIOS", cart: "cart", program: "program", disc: "disc", memoryCard: "memory card" };
const LIST = new Intl.ListFormat("en-GB");

/** "the flashed cart a.rom and 2 breakpoints". Empty if the step holds nothing that a person would miss. */
export function describeStep(step: Pick<UndoStep, "records">): string {
  const records = withoutAbsent(step.records);
  const files = PLUGGED_KINDS.flatMap((kind) => {
    if (kind === "devices") return (recordOf(records, kind) ?? []).map(({ name }) => `the device ${name}`);
    const piece = recordOf(records, kind);
    const state = piece && "original" in piece && piece.original ? "flashed " : "";
    return piece ? `the ${state}${TITLES[kind]} ${piece.name}` : [];
  });
  const sources = [...recordsOf(records, "source"), ...recordsOf(records, "compiledSource")].map(
    ([name]) => name,
  );
  const breakpoints = recordsOf(records, "breakpoint").length;
  const symbols = recordOf(records, "symbols");
  const things = [
    ...files,
    ...(sources.length > 3 ? [count(sources.length, "source")] : sources),
    breakpoints > 0 && count(breakpoints, "breakpoint"),
    symbols && `the symbols of ${symbols.name}`,
    recordOf(records, "watches")?.length && "the watches",
    (records.preferences || (records.machine && !records.cart)) && "the settings",
    records.layouts && "the layout",
  ];
  return LIST.format(things.filter((thing) => typeof thing === "string"));
}

function classOf({ records }: UndoStep): keyof typeof ROOM {
  const present = withoutAbsent(records);
  const holdsSources = recordsOf(present, "source").length > 0 || present.devices;
  if (recordOf(present, "cart")?.original || present.memoryCard || holdsSources) return "written";
  const holdsCopies = recordsOf(present, "compiledSource").length > 0;
  return holdsCopies || present.symbols || PLUGGED_KINDS.some((kind) => present[kind]) ? "file" : "small";
}

/** The newest stays, whatever it holds: more may yet be added to it. */
function withinRoom(older: [string, UndoStep][], newest: UndoStep): [string, UndoStep][] {
  const left = { ...ROOM, [classOf(newest)]: ROOM[classOf(newest)] - 1 };
  const isWanted = (step: UndoStep): boolean =>
    describeStep(step) !== "" && !sameData(step.records, newest.records) && left[classOf(step)]-- > 0;
  return older
    .toReversed()
    .filter(([, step]) => isWanted(step))
    .toReversed();
}

/**
 * Keeps records that are about to be replaced, and offers Undo. Call it together with the change. What is
 * remembered under one id is undone as one.
 */
export function remember(verb: string, replaced: Records, id: string = newId()): UndoStep {
  const {
    steps: { [id]: begun, ...older },
    offer,
  } = useUndo.getState();
  const records = { ...replaced, ...begun?.records };
  const discBytes = recordOf(records, "disc")?.files.reduce((sum, { size }) => sum + size, 0) ?? 0;
  if (discBytes > MAX_DISC_BYTES) delete records.disc;
  const step = { verb, time: Date.now(), records };
  useUndo.setState({
    steps: Object.fromEntries([...withinRoom(Object.entries(older), step), [id, step]]),
    offer: describeStep(step) ? id : offer,
  });
  return step;
}

export function forget(id: string): void {
  useUndo.setState(({ steps: { [id]: _gone, ...steps }, offer }) => ({
    steps,
    offer: offer === id ? null : offer,
  }));
}

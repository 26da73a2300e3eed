import {
  isOfSetup,
  type Records,
  recordOf,
  recordsOf,
  setupRecords,
  withoutAbsent,
} from "../../../formats/work.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { useBreakpoints } from "../breakpoints.ts";
import { useCompiledSources } from "../compiled.ts";
import { useLayouts } from "../layouts.ts";
import { sameData } from "../link/same-data.ts";
import { usePreferences } from "../preferences.ts";
import { useSetup, useWrittenMedia } from "../setup.ts";
import { useSources } from "../sources.ts";
import { useSymbolFile } from "../symbols.ts";
import { remember, useUndo } from "../undo.ts";
import { useWaiting } from "../waiting.ts";

/** The stores that hold the user's work. */
export const WORK_STORES = [
  useSources,
  useCompiledSources,
  useBreakpoints,
  useSetup,
  useWrittenMedia,
  useSymbolFile,
  usePreferences,
  useLayouts,
  useUndo,
  useWaiting,
];

export function toRecords(setup: PortableSetup | null): Records {
  const { files, main, open } = useSources.getState();
  const { breakpoints, watches } = useBreakpoints.getState();
  const entries = [
    ...Object.entries(files).map(([name, contents]) => [`source:${name}`, contents]),
    ...Object.entries(useCompiledSources.getState().files).map(([name, text]) => [
      `compiledSource:${name}`,
      text,
    ]),
    ...breakpoints.map((breakpoint) => [`breakpoint:${breakpoint.id}`, breakpoint]),
    ...Object.entries(setup ? setupRecords(setup) : {}),
    ...Object.entries({
      watches,
      editor: { main, open },
      symbols: useSymbolFile.getState().file,
      preferences: usePreferences.getState(),
      layouts: useLayouts.getState(),
    }),
  ];
  return withoutAbsent(Object.fromEntries(entries));
}

/** What tabs share as it changes. */
export function showShared(records: Records): void {
  useSources.setState({ files: Object.fromEntries(recordsOf(records, "source")) });
  useCompiledSources.setState({ files: Object.fromEntries(recordsOf(records, "compiledSource")) });
  useBreakpoints.setState({
    breakpoints: recordsOf(records, "breakpoint").map(([, breakpoint]) => breakpoint),
  });
}

/** All but the setup, which goes to the worker. */
export function showRecords(records: Records): void {
  showShared(records);
  useSources.setState(recordOf(records, "editor") ?? {});
  useBreakpoints.setState({ watches: recordOf(records, "watches") ?? [] });
  useSymbolFile.setState({ file: recordOf(records, "symbols") });
  usePreferences.setState(recordOf(records, "preferences") ?? {});
  useLayouts.setState(recordOf(records, "layouts") ?? {});
}

/** Shows these records in the place of the present ones, which Undo can bring back. Null removes a record. */
export function replaceRecords(records: Records, ticket: string): void {
  const own = toRecords(null);
  const changed = Object.keys(records).filter(
    (key) => !isOfSetup(key) && !sameData(own[key] ?? null, records[key]),
  );
  remember("Replaced", Object.fromEntries(changed.map((key) => [key, own[key] ?? null])), ticket);
  showRecords(withoutAbsent({ ...own, ...records }));
}

/** What this browser keeps beside the work, and a workspace file does not. */
export function toLocalRecords(): Records {
  const { steps, offer } = useUndo.getState();
  const undos = Object.entries(steps).map(([id, step]) => [`undo:${id}`, step]);
  return withoutAbsent({ ...Object.fromEntries(undos), offer, waiting: useWaiting.getState().waiting });
}

export function showLocalRecords(records: Records): void {
  useUndo.setState(({ steps }) => ({
    steps: { ...Object.fromEntries(recordsOf(records, "undo")), ...steps },
    offer: recordOf(records, "offer"),
  }));
  useWaiting.setState({ waiting: recordOf(records, "waiting") });
}

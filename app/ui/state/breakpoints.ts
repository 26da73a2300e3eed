import { create } from "zustand";
import type { Breakpoint, Trigger } from "../../debug/breakpoints/breakpoint.ts";
import { newId } from "./ids.ts";
import { sameData } from "./link/same-data.ts";
import { remember } from "./undo.ts";

interface Debugging {
  breakpoints: readonly Breakpoint[];
  /** Expressions whose values are shown. */
  watches: readonly string[];
}

export const useBreakpoints = create<Debugging>(() => ({ breakpoints: [], watches: [] }));

export function newBreakpoint(trigger: Trigger): Breakpoint {
  return { id: newId(), trigger, enabled: true };
}

/** Adds it, or replaces the one with its id. */
export function putBreakpoint(breakpoint: Breakpoint): void {
  useBreakpoints.setState(({ breakpoints }) => {
    const place = breakpoints.findIndex(({ id }) => id === breakpoint.id);
    return { breakpoints: place < 0 ? [...breakpoints, breakpoint] : breakpoints.with(place, breakpoint) };
  });
}

/** One click in a margin puts such a one back. */
function isBare({ trigger, condition, fromHit, log }: Breakpoint): boolean {
  return (trigger.kind === "line" || trigger.kind === "code") && !condition && !fromHit && !log;
}

export function removeBreakpoints(...ids: string[]): void {
  const { breakpoints } = useBreakpoints.getState();
  const gone = breakpoints.filter(({ id }) => ids.includes(id));
  if (gone.length > 1 || !gone.every(isBare))
    remember("Removed", Object.fromEntries(gone.map((each) => [`breakpoint:${each.id}`, each])));
  useBreakpoints.setState({ breakpoints: breakpoints.filter((each) => !gone.includes(each)) });
}

export function toggleBreakpoint(trigger: Trigger): void {
  const found = useBreakpoints.getState().breakpoints.find((each) => sameData(each.trigger, trigger));
  if (found) removeBreakpoints(found.id);
  else putBreakpoint(newBreakpoint(trigger));
}

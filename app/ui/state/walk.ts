import { create } from "zustand";

export const WALK_TITLES = {
  boot: "Boot and read POST",
  cart: "Write and debug a cart",
  timing: "Slow down EXP1",
} as const;
export type WalkId = keyof typeof WALK_TITLES;

/** The guided walk that is under way. Each start has a number of its own. */
export const useWalk = create<{ id: WalkId | null; starts: number }>(() => ({ id: null, starts: 0 }));

export function startWalk(id: WalkId): void {
  useWalk.setState(({ starts }) => ({ id, starts: starts + 1 }));
}

export function leaveWalk(): void {
  useWalk.setState({ id: null });
}

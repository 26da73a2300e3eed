import { create } from "zustand";
import type { Field, Register } from "../../machine/register-table.ts";

export type ShownRegister = Pick<Register, "name" | "title" | "fields"> & { address?: number };

/** Something that the manual tells of. shell/manual/topics.ts says where. */
export type Topic =
  /** "debugger/bus-step": a file of docs/, and one of its headings. */
  | { place: string }
  /** By its title. */
  | { panel: string }
  /** By its code. */
  | { problem: string }
  | { register: ShownRegister; field?: Field };

/** The manual is open while there is a request. One with no topic opens it where it was left. */
export const useManual = create<{ request: { topic?: Topic } | null }>(() => ({ request: null }));

export function showManual(topic?: Topic): void {
  useManual.setState({ request: { topic } });
}

export function closeManual(): void {
  useManual.setState({ request: null });
}

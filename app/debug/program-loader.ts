import type { Program } from "../formats/program.ts";
import { writeMemory } from "../machine/edits.ts";
import type { Machine } from "../machine/machine.ts";
import { A0, A1, FP, GP, SP } from "./registers.ts";

/** Where every BIOS enters its shell, with the kernel ready. */
export const SHELL_ENTRY = 0x80030000;

/** Does what the kernel's Load and Exec would, in no guest time. Returns the registers that it set. */
export function startProgram(machine: Machine, { segments, entry, gp, sp }: Program): number[] {
  const { registers, cache } = machine.core;
  const { values } = registers.state;
  for (const { address, bytes } of segments) writeMemory(machine, address, bytes);
  cache.flush();
  cache.discardPrefetched();
  registers.completeLoad();
  values[A0] = 1;
  values[A1] = 0;
  values[GP] = gp;
  if (sp !== null) values[SP] = values[FP] = sp;
  registers.jump(entry);
  return sp === null ? [A0, A1, GP] : [A0, A1, GP, SP, FP];
}

import { hex } from "../../machine/format.ts";
import type { Debugger } from "../debugger.ts";
import type { Journey } from "../history/travel.ts";
import type { Motions } from "./motions.ts";

const HELP = [
  "reset            reset the machine, and wait at the first instruction; halt, hard and init may follow",
  "boot             reset, and run to the program's entry, or to 80030000h: ready for load",
  "reset shellhalt  the same as boot",
  "cycle            the cycles since reset",
  "problems         what the guest has done that a console punishes",
].join("\n");

/** As launch scripts for PCSX-Redux and OpenOCD write it. Every reset here is hard, and halts. */
const RESET = /^(?:boot|reset(?: (?:hard|halt|init|shellhalt))*)$/;

/** Does one of GDB's `monitor` commands, and returns the lines to print. */
export function* monitor(target: Debugger, motions: Motions, typed: string): Journey<string[]> {
  const command = typed.trim().toLowerCase().replace(/\s+/g, " ");
  if (RESET.test(command)) {
    motions.reset();
    const isThere = !/boot|shellhalt/.test(command) || (yield* motions.boot());
    return [
      ...(isThere ? [] : ["The BIOS did not reach its shell."]),
      `At ${hex(target.machine.pc)}h. Have GDB see it with: maintenance flush register-cache`,
    ];
  }
  // The machine stands still whenever GDB can send a command.
  if (command === "halt") return [];
  if (command === "cycle") return [`${target.machine.cycle}`];
  if (command === "problems") return target.logs.problems.entries.map(({ message }) => message);
  return command === "" || command === "help" ? [HELP] : [`There is no monitor command "${command}".`, HELP];
}

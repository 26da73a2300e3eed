import type { Stateful } from "../machine/state.ts";
import type { Output } from "./driver/driver.ts";

/** Why a device's code did not finish. */
export class ScriptFault extends Error {
  constructor(
    /** Follows "it" or a function's name: "threw TypeError: ...". */
    message: string,
    readonly line: number | null = null,
  ) {
    super(message);
  }
}

/** A device's data as a workspace holds it. */
export interface SavedData {
  /** The driver's data in the form of driver/packed-data.ts, or null if it was not plain. Every release reads it. */
  json: string | null;
  arrays: Uint8Array[];
  /** A sandbox's whole memory, which only the same engine with the same script can use. */
  image?: { build: string; statics: Uint8Array; heap: Uint8Array };
}

/** One instance of a user's device, wherever it runs. `state` is for history, and `save` for workspaces. */
export interface Runner {
  readonly mailbox: Float64Array;
  readonly memory: Stateful;
  /** Has the driver answer the mailbox. Throws a ScriptFault. */
  answer(): void;
  /** Gives the mailbox's result, and undoes all that the call changed. Throws a ScriptFault. */
  peek(cycle: number, offset: number): number;
  takeOutput(): Output[];
  /** Lines for the Devices panel. It changes nothing. Throws a ScriptFault. */
  summarise(): [label: string, text: string][];
  save(): SavedData;
  /** Throws an error that names the cause. */
  load(saved: SavedData): void;
}

/** The line that a stack trace gives first for this file. */
export function lineIn(stack: string, file: string): number | null {
  const [, ...afterEach] = stack.split(`${file}:`);
  const line = afterEach.map((rest) => Number.parseInt(rest, 10)).find((found) => found > 0);
  return line ?? null;
}

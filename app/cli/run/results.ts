/** The files that a run leaves. */
import type { Machine } from "../../machine/machine.ts";
import { saveFiles } from "../output-file.ts";
import { checkOutputs, type Output } from "../output-paths.ts";
import type { LoadedSetup } from "./load-setup.ts";
import type { RunOptions } from "./options.ts";
import type { TraceFile } from "./trace-file.ts";

const STDIN = 0;

export function checkResultPaths(options: RunOptions, { inputs, cartFile }: LoadedSetup): void {
  const outputs = [
    { path: options.saveCart, role: "--save-cart", replaces: cartFile },
    { path: options.screenshot, role: "--screenshot" },
    { path: options.trace?.path, role: "--trace" },
  ];
  checkOutputs(outputs.filter(({ path }) => path) as Output[], [...inputs, { path: STDIN, role: "stdin" }]);
}

/** One that fails costs no other, and its error is thrown after the last. The cart's is the hardest to make again. */
export async function saveResults(
  machine: Machine,
  { screenshot, saveCart }: RunOptions,
  traceFile: TraceFile | null,
): Promise<void> {
  const failures: unknown[] = [];
  const attempt = (save: () => void): void => {
    try {
      save();
    } catch (error) {
      failures.push(error);
    }
  };
  const contents = saveCart ? machine.expansion.cartContents() : null;
  if (saveCart && contents) attempt(() => saveFiles([saveCart, contents]));
  attempt(() => traceFile?.finish());
  if (screenshot) {
    const { width, height, rgba } = machine.chips.picture();
    const png = (await import("fast-png")).encode({ width, height, data: rgba });
    attempt(() => saveFiles([screenshot, png]));
  }
  if (failures.length > 0) throw failures[0];
}

/** The files that a run leaves. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { FileCoverage, Machine, ProfileRecording, TraceRecording } from "../../index.ts";
import { OutputFile, saveFiles } from "../output-file.ts";
import { checkOutputs, type Output } from "../output-paths.ts";
import type { OpenedMachine } from "./open-machine.ts";
import type { RunOptions } from "./options.ts";

const STDIN = 0;

export function checkResultPaths(options: RunOptions, { inputs, cartFile }: OpenedMachine): void {
  const outputs = [
    { path: options.saveCart, role: "--save-cart", replaces: cartFile },
    { path: options.screenshot, role: "--screenshot" },
    { path: options.trace?.path, role: "--trace" },
    { path: options.profile, role: "--profile" },
    { path: options.coverage, role: "--coverage" },
  ];
  checkOutputs(outputs.filter(({ path }) => path) as Output[], [...inputs, { path: STDIN, role: "stdin" }]);
}

/** Null without `--trace`. The file takes its place when it is finished. */
export function beginTraceFile(psx: Machine, options: RunOptions): TraceRecording | null {
  const { trace, traceDevices: devices, traceFrom: from, traceClock: clock } = options;
  if (!trace) return null;
  const file = new OutputFile(trace.path);
  const write = (text: string): void => void file.write(text);
  const recording = psx.recordTrace({ format: trace.format, write, devices, from, clock });
  return {
    finish: () => {
      recording.finish();
      file.commit();
    },
  };
}

/** genhtml reads the sources. Those of a program that was built elsewhere, as in a container, may be under this folder. */
function sourcePath({ path, fullPath }: FileCoverage): string {
  return !existsSync(fullPath) && existsSync(path) ? resolve(path) : fullPath;
}

/** One that fails costs no other, and its error is thrown after the last. The cart's is the hardest to make again. */
export async function saveResults(
  psx: Machine,
  { screenshot, saveCart, profile, coverage }: RunOptions,
  traceFile: TraceRecording | null,
  profiler: ProfileRecording | null,
): Promise<void> {
  const failures: unknown[] = [];
  const attempt = (save: () => void): void => {
    try {
      save();
    } catch (error) {
      failures.push(error);
    }
  };
  const contents = saveCart ? psx.cartContents() : null;
  if (saveCart && contents) attempt(() => saveFiles([saveCart, contents]));
  attempt(() => traceFile?.finish());
  const counted = profiler?.finish();
  if (counted && profile) attempt(() => saveFiles([profile, Buffer.from(counted.cpuprofile())]));
  if (counted && coverage) attempt(() => saveFiles([coverage, Buffer.from(counted.lcov(sourcePath))]));
  if (screenshot) {
    const { width, height, rgba } = psx.picture();
    const png = (await import("fast-png")).encode({ width, height, data: rgba });
    attempt(() => saveFiles([screenshot, png]));
  }
  if (failures.length > 0) throw failures[0];
}

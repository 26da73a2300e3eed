// A shared host changes speed by a third from one second to the next. Rivals that take turns on one core, a few
// milliseconds at a time, meet the same changes, so the ratio of their CPU times holds still.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";

function allowedCores(): string | undefined {
  if (process.platform !== "linux") return undefined;
  return readFileSync("/proc/self/status", "latin1").match(/^Cpus_allowed_list:\s*(\S+)/m)?.[1];
}

/** Keeps this process, and those that it starts from now on, to one core. Returns how to undo that. */
function keepToOneCore(): () => void {
  const cores = allowedCores();
  const keepTo = (list: string): boolean =>
    spawnSync("taskset", ["--all-tasks", "--cpu-list", "--pid", list, `${process.pid}`]).status === 0;
  if (cores && keepTo(cores.split(/\D/).at(-1) as string)) return () => void keepTo(cores);
  console.log("Without Linux's taskset the rivals do not share a core, so their ratios are less steady.");
  return () => {};
}

/** Runs all at once on one core, again and again, until each has `repeat` results. One that fails gives its error. */
export function sideBySide<Result>(
  rivals: readonly (() => Promise<Result>)[],
  repeat: number,
): Promise<(Result[] | Error)[]> {
  const release = keepToOneCore();
  const unfinished = new Set(rivals);
  return Promise.all(
    rivals.map(async (rival) => {
      const results: Result[] = [];
      try {
        while (unfinished.size > 0) {
          const result = await rival();
          // A run that outlasts the others had the core to itself.
          if (unfinished.size > 0) results.push(result);
          if (results.length >= repeat) unfinished.delete(rival);
        }
        return results;
      } catch (error) {
        unfinished.delete(rival);
        return error as Error;
      }
    }),
  ).finally(release);
}

/** The same, one run after another. Browsers that share a core spend their time starting, and seldom overlap. */
export async function inTurns<Result>(
  rivals: readonly (() => Promise<Result>)[],
  repeat: number,
): Promise<(Result[] | Error)[]> {
  const outcomes: (Result[] | Error)[] = rivals.map(() => []);
  for (let turn = 0; turn < repeat; turn++) {
    for (const [index, results] of outcomes.entries()) {
      try {
        if (Array.isArray(results)) results.push(await rivals[index]());
      } catch (error) {
        outcomes[index] = error as Error;
      }
    }
  }
  return outcomes;
}

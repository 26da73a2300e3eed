import type { Step } from "./step.ts";
import { TO_VERSION_2 } from "./to-version-2.ts";

/** The first takes version 1 to version 2. Adding a step is what raises the version. */
export const STEPS: readonly Step[] = [TO_VERSION_2];

export const WORK_VERSION = STEPS.length + 1;

export function isVersion(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 1;
}

/** Those that lead from a version to the present one. */
export function stepsFrom(version: number): readonly Step[] {
  return STEPS.slice(version - 1);
}

import { FormatError } from "../format-error.ts";

/** Runs one step of reading. If the data is at fault, only that step is lost. */
export type Attempt = <T>(step: () => T) => T | undefined;

export function attemptInto(faults: Set<string>): Attempt {
  return (step) => {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.add(error.message);
      return undefined;
    }
  };
}

/** For what is read on demand, long after the warnings were given. */
export const quietly: Attempt = (step) => attemptInto(new Set())(step);

import type { Debugger } from "../debug/debugger.ts";
import { coverageOf, lcovText } from "../debug/profile/coverage.ts";
import { cpuProfileText } from "../debug/profile/cpuprofile.ts";
import type { FileCoverage, ProfiledFunction, ProfiledLine } from "../debug/profile/figures.ts";
import { describeProfile } from "../debug/profile/profile.ts";
import { Profiler } from "../debug/profile/profiler.ts";

export interface Profile {
  /** The dearest first. */
  functions: ProfiledFunction[];
  lines: ProfiledLine[];
  /** Of the files that have debug information. */
  coverage: FileCoverage[];
  /** The text of the files that `--profile` and `--coverage` write. */
  cpuprofile(): string;
  lcov(pathOf?: (file: FileCoverage) => string): string;
}

export interface ProfileRecording {
  finish(): Profile;
}

/** @internal */
export function recordProfile(target: Debugger): ProfileRecording {
  const { recording, symbols, setup } = target;
  const profiler = new Profiler(recording, symbols);
  return {
    finish: () => {
      profiler.stop();
      const profile = describeProfile(profiler.cells, symbols, setup.program?.program);
      const coverage = coverageOf(profile, symbols);
      return {
        functions: profile.functions,
        lines: profile.lines,
        coverage,
        cpuprofile: () => cpuProfileText(profile),
        lcov: (pathOf) => lcovText(coverage, pathOf),
      };
    },
  };
}

import type { Stop } from "../debug/debugger.ts";
import type { Journey } from "../debug/history/travel.ts";
import { coverageOf, lcovText } from "../debug/profile/coverage.ts";
import { cpuProfileText } from "../debug/profile/cpuprofile.ts";
import type { FileCoverage, ProfiledFunction, ProfiledLine } from "../debug/profile/figures.ts";
import { describeProfile, type Profile } from "../debug/profile/profile.ts";
import { profileThePast } from "../debug/profile/profiler.ts";
import { valueAt } from "../debug/source/access-path.ts";
import { findMismatch } from "../debug/source/mismatch.ts";
import { bestByPath } from "../debug/source/paths.ts";
import { SourceDebugger } from "../debug/source/source-debugger.ts";
import type { SourceFrame } from "../debug/source/stack.ts";
import type { StepKind } from "../debug/source/step-plan.ts";
import {
  globalsOf,
  localsOf,
  type VariablePath,
  type VariableView,
  viewOf,
  viewParts,
  viewVariables,
} from "../debug/source/variables.ts";
import type { OwnedLine } from "../debug/symbols.ts";
import { messageOf } from "../formats/format-error.ts";
import { Group } from "./group.ts";
import { RunApi } from "./run.ts";

export type LineLink = Pick<OwnedLine, "file" | "line" | "isCompiled">;

export interface FrameView {
  pc: number;
  sp: number;
  name: string | null;
  line: LineLink | null;
  note: "inlined" | "tail call" | null;
  /** It has debug information, and so variables. */
  isCompiled: boolean;
}

export interface NamedText {
  name: string;
  text: string;
}

/** The frame's own variables, the globals whose names hold some text, or one variable as C names it. */
export type VariableRoot =
  { kind: "locals" } | { kind: "globals"; holding: string } | { kind: "named"; path: string };

export interface ProfileView {
  from: number;
  until: number;
  functions: ProfiledFunction[];
  lines: (ProfiledLine & LineLink)[];
  coverage: FileCoverage[];
}

/** Compiled programs, in terms of their source. A `depth` is a place in `frames`. */
export class SourceApi extends Group {
  private readonly source = new SourceDebugger(this.debug);
  private readonly byInstruction = new RunApi(this.session);
  private profiled: Profile | null = null;

  /** The paths of those that gave any code. */
  files(): string[] {
    const paths = this.debug.symbols.compiled.flatMap(({ files }) => files.map(({ path }) => path));
    return [...new Set(paths)].sort();
  }

  /** Which of the user's files is this one, if any, and why it may not be what was compiled. */
  match(path: string, offered: readonly NamedText[]): { name: string; mismatch: string | null } | null {
    const all = this.debug.symbols.compiled.flatMap((code) => code.files.map((file) => ({ code, file })));
    const wanted = all.find(({ file }) => file.path === path);
    if (!wanted) return null;
    const fitting = offered.filter(({ name }) =>
      bestByPath(all, name, ({ file }) => file.fullPath).some(({ file }) => file.path === path),
    );
    const checked = fitting.map(({ name, text }) => ({
      name,
      mismatch: findMismatch(wanted.code, wanted.file, text),
    }));
    const matching = checked.filter(({ mismatch }) => mismatch === null);
    return (
      bestByPath(matching.length > 0 ? matching : checked, wanted.file.fullPath, ({ name }) => name).at(-1) ??
      null
    );
  }

  /** Where `main` is, or else the first function. */
  start(): LineLink | null {
    const functions = this.debug.symbols.compiled.flatMap(({ dwarf }) => dwarf.functions);
    const first =
      functions.find(({ name }) => name === "main") ?? functions.find(({ isAssembly }) => !isAssembly);
    return first?.declared
      ? { file: first.declared.file.path, line: first.declared.line, isCompiled: true }
      : null;
  }

  /** The line that a breakpoint on this one stops at. Null if there is no code from here on. */
  lineWithCode(file: string, line: number): number | null {
    return this.debug.symbols.codeOfLine(file, line).at(0)?.line ?? null;
  }

  lineAt(address: number): LineLink | null {
    const line = this.debug.symbols.lineAt(address);
    return line?.isCompiled ? line : null;
  }

  async frames(): Promise<FrameView[]> {
    await this.session.withBiosNames();
    const { symbols } = this.debug;
    return this.source.stack().map(({ activation: { frame, kind }, scopes: [scope], line }) => {
      const at = kind === "innermost" ? frame.at : frame.pc - 8;
      return {
        pc: frame.pc,
        sp: frame.sp,
        name: scope?.name ?? symbols.describe(at) ?? null,
        line: line
          ? { file: line.file.path, line: line.line, isCompiled: true }
          : (symbols.lineAt(at) ?? null),
        note: scope?.kind === "inlined" ? "inlined" : kind === "tail call" ? kind : null,
        isCompiled: scope !== undefined,
      };
    });
  }

  /** Some of a root's variables, or of the parts of the one that `path` leads to. A text says why there are none. */
  variables(
    depth: number,
    root: VariableRoot,
    path: VariablePath,
    count: number,
  ): VariableView[] | string | null {
    // The moments that a replay passes are not the user's.
    if (this.session.runner.travelling) return null;
    const { symbols } = this.debug;
    const frame = this.frameAt(depth);
    if (root.kind === "locals") return viewVariables(frame, localsOf(frame), path, count);
    if (root.kind === "globals") {
      const wanted = root.holding.toLowerCase();
      return viewVariables(
        frame,
        globalsOf(symbols).filter(({ name }) => name.toLowerCase().includes(wanted)),
        path,
        count,
      );
    }
    try {
      const value = valueAt(root.path, frame, symbols);
      return path.length === 0
        ? [viewOf(root.path, () => value)]
        : viewParts(() => value, path.slice(1), count);
    } catch (error) {
      return messageOf(error);
    }
  }

  /** By line where the code is compiled, and otherwise by instruction. */
  step(kind: StepKind): void {
    this.session.endJourney();
    if (!this.source.position) {
      this.byInstruction[({ into: "step", over: "stepOver", out: "stepOut" } as const)[kind]]();
      return;
    }
    const goal = this.source.stepGoal(kind);
    if (goal) this.session.run(goal);
    else this.session.move(() => null);
  }

  stepBack(kind: StepKind): void {
    this.session.endJourney();
    const isByLine = this.source.position !== null || kind === "out";
    const journey: Journey<Stop | null> = isByLine ? this.source.stepBack(kind) : this.debug.stepBack();
    this.session.travel(journey);
  }

  /** Of the cycles that led up to the present, by replaying them. Null if the user cuts that short. */
  async profile(cycles: number): Promise<ProfileView | null> {
    await this.session.withBiosNames();
    const { debug } = this;
    const { symbols, setup } = debug;
    const profiler = await this.session.excursion(() =>
      debug.excursion((replay) => profileThePast(replay, symbols, cycles)),
    );
    if (!profiler) return null;
    // The BIOS's boot would drown a short program. A cart's hooks are a part of it, though.
    const start = setup.cart ? null : profiler.program;
    const profile = describeProfile(
      profiler.cells.slice(start?.firstCell ?? 0),
      symbols,
      setup.program?.program,
    );
    const compiled = new Set(this.files());
    this.profiled = profile;
    return {
      from: start?.cycle ?? profiler.from,
      until: profiler.until,
      functions: profile.functions,
      lines: profile.lines.map((line) => (compiled.has(line.file) ? { ...line, isCompiled: true } : line)),
      coverage: coverageOf(profile, symbols),
    };
  }

  /** The last profile, as the file that `--profile` or `--coverage` writes. */
  profileFile(format: "cpuprofile" | "lcov"): string {
    if (!this.profiled) throw new RangeError("There is no profile yet.");
    return format === "lcov"
      ? lcovText(coverageOf(this.profiled, this.debug.symbols))
      : cpuProfileText(this.profiled);
  }

  private frameAt(depth: number): SourceFrame {
    const frames = this.source.stack();
    return frames[depth] ?? frames[0];
  }
}

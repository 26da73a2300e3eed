import type { Machine } from "../../machine/machine.ts";
import type { Debugger, Stop } from "../debugger.ts";
import type { Goal } from "../goals.ts";
import type { Journey } from "../history/travel.ts";
import { type SourceFrame, sourceStack } from "./stack.ts";
import { levelsIn } from "./statements.ts";
import { findLastVisit } from "./step-back.ts";
import { isSamePosition, type Position, presentCfa, type StepKind, StepPlan } from "./step-plan.ts";

/** A debugger's machine in terms of the source that its program was compiled from. */
export class SourceDebugger {
  /** How the last step saw the place where it ended. */
  private stepped: { machine: Machine; cycle: number; position: Position } | null = null;

  constructor(private readonly target: Debugger) {}

  /** Null outside compiled functions, where steps go by instruction. */
  get position(): Position | null {
    const { machine, symbols, breakpoints } = this.target;
    const { stepped } = this;
    const place = symbols.codeAt(machine.pc);
    if (!place?.function || place.function.isAssembly) return null;
    const isStepped = stepped?.machine === machine && stepped.cycle === machine.cycle;
    if (isStepped && stepped.position.levels[0] === place.function) return stepped.position;
    // Of the statements that start together, the one with a breakpoint is the one that the user is waiting for.
    const statements = place.code.statementsAt(place);
    const awaited = breakpoints.matcher.armed.flatMap(({ addresses, trigger }) =>
      trigger.kind === "line" && addresses.includes(place.address)
        ? symbols.codeOfLine(trigger.file, trigger.line)
        : [],
    );
    const shown =
      statements.find(({ row }) =>
        awaited.some(({ file, line }) => file === row.file.path && line === row.line),
      ) ?? statements.at(-1);
    return {
      cfa: presentCfa(machine, symbols, place),
      levels: shown?.levels ?? levelsIn(place.scopes),
      line: shown?.row ?? place.row ?? null,
    };
  }

  /** The innermost frame first. An inlined function that is only about to start has none yet. */
  stack(): SourceFrame[] {
    const { position } = this;
    const frames = sourceStack(this.target.machine, this.target.symbols);
    if (!position) return frames;
    const [top, ...callers] = frames.slice(
      frames.findIndex(({ scopes }) => scopes[0] === position.levels.at(-1)),
    );
    return [{ ...top, line: position.line }, ...callers];
  }

  /**
   * The goal of a step to the next line, or back to the caller if the function ends first. Null if the step is
   * done already: entering an inlined function takes no instruction. Throws a RangeError if there is no `position`.
   */
  stepGoal(kind: StepKind): Goal | null {
    const { plan, start } = this.plan(kind);
    const inlined = kind === "into" ? plan.inlinedHere() : undefined;
    if (inlined) {
      this.show(inlined);
      return null;
    }
    if (kind === "out" && start.levels.length === 1 && plan.returnsTo === undefined)
      throw new RangeError("There is no caller to step out to: this code does not seem to return.");
    const isReached = (): boolean => {
      if (plan.isInCallerAt(plan.returnsTo)) return true;
      const others = plan.positionsHere().filter((position) => !isSamePosition(position, start));
      // A line that calls an inlined function is shown before that function's own.
      const position = others.findLast(({ levels }) => levels.length <= start.levels.length) ?? others.at(-1);
      if (position) this.show(position);
      return position !== undefined;
    };
    const { addresses, returnsTo } = plan;
    return {
      kind: "places",
      addresses: returnsTo === undefined ? addresses : [...addresses, returnsTo],
      isReached,
    };
  }

  /** Back to the start of a line, or to the call of this function. Throws a RangeError if there is no `position`. */
  stepBack(kind: StepKind): Journey<Stop | null> {
    const { plan } = this.plan(kind);
    const show = (position: Position): void => this.show(position);
    return this.target.replay(function* (replay) {
      const found = yield* findLastVisit(replay, plan);
      yield* replay.travel.toInstruction(found?.instructions ?? 0);
      if (found?.what) show(found.what);
      return found ? null : { reason: "start" };
    });
  }

  private plan(kind: StepKind): { plan: StepPlan; start: Position } {
    const start = this.position;
    if (!start) throw new RangeError("This code has no debug information, so it cannot be stepped by line.");
    return { plan: new StepPlan(this.target.machine, this.target.symbols, kind, start), start };
  }

  private show(position: Position): void {
    const { machine } = this.target;
    this.stepped = { machine, cycle: machine.cycle, position };
  }
}

import { accessCost } from "../machine/bus/cost-table.ts";
import {
  cartTooFast,
  figuresToNextAccess,
  type Margin,
  type MemoryPart,
  margins,
} from "../machine/bus/margins.ts";
import type { BusTiming, Direction } from "../machine/bus/timing.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { directionOf, isDma } from "../machine/bus/waveform.ts";
import { cyclesToNs } from "../machine/clock.ts";
import { ADDRESS_LINES } from "../machine/device.ts";
import type { Machine } from "../machine/machine.ts";
import type { Problem } from "../machine/probe.ts";
import type { ProblemLog } from "./problem-log.ts";

interface Verdict {
  timing: BusTiming;
  /** With the next access as soon as it can be. */
  missed: Margin[];
  problem: Problem | null;
}

interface Shortfall {
  problem: Problem;
  /** The figures that idle time after the access would make good, or null if the access itself is too fast. */
  toNextAccess: Margin[] | null;
  period: number;
}

/** Holds each EXP1 access against the datasheet of the chip on the cart. */
export class CartSpeedCheck {
  /** A setting lasts for many transactions, so it is judged once. */
  private readonly verdicts: Partial<Record<Direction, Verdict>> = {};

  constructor(private readonly part: MemoryPart) {}

  /** Logs a problem if the newest transaction is too fast for the cart's part, or came too soon after one. */
  check(machine: Machine, problems: ProblemLog): void {
    const { trace } = machine;
    const newest = trace.end - 1;
    const start = trace.lastStartOf(newest);
    const isRepeat = start !== trace.startOf(newest);
    const previous = isRepeat ? newest : newest - 1;
    const isOnCart = trace.deviceOf(newest) === "exp1";

    if (previous >= trace.first && trace.deviceOf(previous) === "exp1") {
      const before = trace.get(previous);
      const beforeStart = isRepeat ? start - before.period : trace.lastStartOf(previous);
      const shortfall = this.shortfallOf(machine, before);
      const idleNs = cyclesToNs(start - beforeStart - (shortfall?.period ?? 0));
      // Every device shares the data lines, but only the cart's own accesses strobe its chip.
      const isMissed = ({ figure, marginNs }: Margin): boolean =>
        (isOnCart || figure === "float") && marginNs + idleNs < 0;
      if (shortfall?.toNextAccess?.some(isMissed)) problems.add(shortfall.problem, before.pc, beforeStart);
    }
    if (!isOnCart) return;
    const access = trace.get(newest);
    const shortfall = this.shortfallOf(machine, access);
    if (shortfall && !shortfall.toNextAccess) problems.add(shortfall.problem, access.pc, start);
  }

  private shortfallOf(machine: Machine, { kind, timing, size, address }: Transaction): Shortfall | null {
    const way = directionOf(kind);
    const { problem, missed } = this.verdictOn(machine, timing, way);
    if (!problem) return null;
    // A cart's ports are not the part.
    if (machine.config.cart && machine.expansion.exp1.holdsMemory?.(address & ADDRESS_LINES) === false)
      return null;
    const { beats, period } = accessCost(timing, way, size);
    const later = isDma(kind) ? [] : figuresToNextAccess(beats);
    return {
      problem,
      period,
      toNextAccess: missed.every(({ figure }) => later.includes(figure)) ? missed : null,
    };
  }

  private verdictOn({ control }: Machine, timing: BusTiming, way: Direction): Verdict {
    const known = this.verdicts[way];
    if (known?.timing.delaySize === timing.delaySize && known.timing.comDelay === timing.comDelay)
      return known;
    const missed = margins(timing, this.part, [way]).filter(({ marginNs }) => marginNs < 0);
    const verdict = {
      timing,
      missed,
      problem: cartTooFast(timing, way, this.part, control.state.EXP1_DELAY),
    };
    this.verdicts[way] = verdict;
    return verdict;
  }
}

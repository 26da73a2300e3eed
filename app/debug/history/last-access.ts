import type { Trace } from "../../machine/bus/trace.ts";
import { lastMatch, type TransactionFilter } from "../../machine/bus/transaction-filter.ts";
import type { Machine } from "../../machine/machine.ts";
import type { History } from "./history.ts";
import type { Journey, Travel } from "./travel.ts";

/** Most accesses are traced within this many cycles of their start. A DMA burst's may be traced long before. */
const FIRST_LEAD_CYCLES = 256;

function newestStart(trace: Trace): number {
  return trace.end > trace.first ? trace.lastStartOf(trace.end - 1) : -1;
}

/** Goes back to accesses on the system bus. It reads the trace, so a replay need not report each of them. */
export class AccessFinder {
  constructor(
    private readonly machine: Machine,
    private readonly history: History,
    private readonly travel: Travel,
  ) {}

  /** To the last place before the present at which a bus step would have stopped. False, and back here, if none. */
  *toPrevious(filters: readonly TransactionFilter[]): Journey<boolean> {
    const { machine } = this;
    const now = machine.cycle;
    for (;;) {
      const start = yield* this.lastStart(filters);
      if (start === null) break;
      const before = yield* this.toAccess(start);
      if (machine.cycle < now) return true;
      if (before === null) break;
      // That is the access at which the machine stood.
      yield* this.travel.toCycle(before);
    }
    yield* this.travel.toCycle(now);
    return false;
  }

  /**
   * To the first boundary between instructions at which the trace holds the access that starts at this cycle.
   * Gives the boundary before that, or null if history has none.
   */
  *toAccess(start: number): Journey<number | null> {
    const { machine, history, travel } = this;
    const isTraced = (): boolean => newestStart(machine.trace) >= start;
    for (let lead = FIRST_LEAD_CYCLES; ; lead *= 8) {
      yield* travel.toCycle(start - lead);
      if (!isTraced() || machine.cycle <= history.first.cycle) break;
    }
    let before: number | null = null;
    while (!isTraced() && machine.cycle < history.end) {
      before = machine.cycle;
      if (!travel.advance(before + 1)) break;
      yield;
    }
    return before;
  }

  /** When the newest match up to the present started. It leaves the machine somewhere in the past. */
  private *lastStart(filters: readonly TransactionFilter[]): Journey<number | null> {
    const { machine, history, travel } = this;
    const { trace } = machine;
    const startSince = (from: number): number | null => {
      const index = lastMatch(trace, filters, from);
      return index === null ? null : trace.lastStartOf(index);
    };
    let found = startSince(0);
    // What the ring has lost is replayed, one stretch after another.
    let end = Math.min(trace.first < trace.end ? trace.startOf(trace.first) + 1 : Infinity, machine.cycle);
    if (trace.first === 0) return found;
    while (found === null && end > history.first.cycle) {
      const checkpoint = history.before(end - 1, "cycle");
      history.restore(checkpoint);
      for (let goesOn = true; goesOn && machine.cycle < end; yield) {
        const from = trace.end - 1;
        // No transaction is shorter than a cycle, so the ring loses none of these.
        goesOn = travel.advance(Math.min(end, machine.cycle + trace.capacity));
        found = startSince(from) ?? found;
      }
      end = checkpoint.cycle;
    }
    return found;
  }
}

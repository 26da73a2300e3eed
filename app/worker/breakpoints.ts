import type { Breakpoint, BreakpointStatus, LogLine } from "../debug/breakpoints/breakpoint.ts";
import { Group } from "./group.ts";

const SHOWN_LOG_LINES = 200;

export class BreakpointsApi extends Group {
  async set(breakpoints: readonly Breakpoint[]): Promise<void> {
    this.session.endJourney();
    this.debug.setBreakpoints(breakpoints);
    if (breakpoints.length > 0) await this.session.withBiosNames();
    this.session.changed();
    if (this.debug.breakpoints.newCode.isBehind)
      await this.session.excursion(() => this.debug.learnWhatHasRun());
  }

  /** Rejects with the cause if it could not be armed. */
  async check(breakpoint: Breakpoint): Promise<void> {
    await this.session.withBiosNames();
    this.debug.breakpoints.compile(breakpoint);
  }

  statuses(): Record<string, BreakpointStatus> {
    return this.debug.breakpoints.statuses();
  }

  log(): LogLine[] {
    return this.debug.breakpoints.log.slice(-SHOWN_LOG_LINES);
  }
}

import type { Stop } from "../../../debug/debugger.ts";
import type { Status, StatusBlock } from "../../../worker/status.ts";
import { type PageStatus, useStatus } from "../status.ts";
import { sameData } from "./same-data.ts";

/** Figures that never stand still are shown this often. Faster could not be read, and costs a repaint each time. */
const TICK_MS = 100;
const IDLE_TICK_MS = 1000;

/**
 * Copies one worker's status block into `useStatus`: once a frame while it runs, once a second while it only
 * waits, and never while it is paused.
 */
export class StatusReader {
  /** A new worker counts from zero, and the page's counters must only grow. */
  private readonly base = useStatus.getState();
  private cancelNext = (): void => {};
  private lastTick = 0;

  constructor(private readonly block: StatusBlock) {}

  read(extra: Partial<PageStatus> = {}): void {
    this.update(true, extra);
  }

  stopped(stop: Stop | null): void {
    this.read({ stop, stops: useStatus.getState().stops + 1 });
  }

  close(): void {
    this.cancelNext();
    useStatus.setState({ running: false });
  }

  private update(tick: boolean, extra: Partial<PageStatus>): void {
    const shown = useStatus.getState();
    const read = this.block.read();
    const next = { ...shown, ...(read && this.rebase(read)), ...extra };
    if (next.running || next.resets !== shown.resets) next.stop = extra.stop ?? null;
    if (sameData(next.printed, shown.printed)) next.printed = shown.printed;
    if (!tick && next.running && !next.idle) {
      const { cycle, historyEnd, instructions, pc, revision } = shown;
      Object.assign(next, { cycle, historyEnd, instructions, pc, revision });
    }
    if (!sameData(next, shown)) useStatus.setState(next);
    this.cancelNext();
    if (next.idle) {
      const timer = setTimeout(() => this.read(), IDLE_TICK_MS);
      this.cancelNext = () => clearTimeout(timer);
    } else if (next.running || !read) {
      const frame = requestAnimationFrame((time) => this.onFrame(time));
      this.cancelNext = () => cancelAnimationFrame(frame);
    }
  }

  private onFrame(time: number): void {
    const tick = time - this.lastTick >= TICK_MS;
    if (tick) this.lastTick = time;
    this.update(tick, {});
  }

  private rebase(status: Status): Status {
    const { base } = this;
    return {
      ...status,
      revision: base.revision + status.revision,
      timeline: base.timeline + status.timeline,
      resets: base.resets + status.resets,
    };
  }
}

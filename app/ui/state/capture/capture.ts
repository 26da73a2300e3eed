import { frameEnd, type LineEvent } from "../../../machine/bus/lines.ts";
import type { Trace } from "../../../machine/bus/trace.ts";
import { type Turn, turnAt, turnOf } from "../../../machine/bus/turns.ts";
import { isDma, lengthOf } from "../../../machine/bus/waveform.ts";
import { CONSOLE_PINS, type Line, type Pin } from "../../../machine/probe.ts";

/** A stretch of time, in cycles, for which a line was asserted or busy, or POST held a code. */
export interface LineSpan {
  from: number;
  to: number;
  event: LineEvent;
}

/** A summary of what is active stands for this many transactions, so that a wide view need not read them all. */
const BLOCK = 32;
const MAX_LINE_SPANS = 0x10000;

/** A device's pin may have the name of one of the bus's lanes. */
export function laneOf(line: Line): string {
  return CONSOLE_PINS.some(({ name }) => name === line) ? line : `pin:${line}`;
}

/** What the analyser draws from: the trace in shared memory, and the other lines' events. */
export class Capture {
  pins: readonly Pin[] = CONSOLE_PINS;
  /** By `laneOf`, for the lines that have moved. */
  readonly lines: Record<string, LineSpan[]> = { post: [] };
  /** Those of them that have carried a character. */
  readonly serialLanes = new Set<string>();
  /** The number of the next event to be added. */
  eventsEnd = 0;
  private readonly blocks: Uint16Array;
  private readonly blockNumbers: Float64Array;

  constructor(readonly trace: Trace) {
    const count = Math.ceil(trace.capacity / BLOCK);
    this.blocks = new Uint16Array(count);
    this.blockNumbers = new Float64Array(count).fill(-1);
  }

  /** The first cycle that the trace still tells of. */
  get start(): number {
    const { trace } = this;
    return trace.first === 0 || trace.first === trace.end ? 0 : trace.startOf(trace.first);
  }

  /** The cycle after the last transaction. */
  get busEnd(): number {
    const { trace } = this;
    return trace.end === trace.first
      ? 0
      : trace.lastStartOf(trace.end - 1) + lengthOf(trace.get(trace.end - 1));
  }

  add(events: readonly LineEvent[], end: number, pins = this.pins): void {
    this.eventsEnd = end;
    this.pins = pins;
    for (const event of events) {
      const lane = event.kind === "post" ? "post" : laneOf(event.line);
      this.lines[lane] ??= [];
      if (event.kind === "frame") this.serialLanes.add(lane);
      const spans = this.lines[lane];
      const from = event.kind === "frame" ? event.frame.start : event.cycle;
      const last = spans.at(-1);
      if (last && last.to > from) last.to = from;
      if (event.kind === "level" && event.level === this.idleLevel(event.line)) continue;
      spans.push({
        from,
        to: event.kind === "frame" ? frameEnd(event.frame) : Number.POSITIVE_INFINITY,
        event,
      });
      if (spans.length > 2 * MAX_LINE_SPANS) spans.splice(0, MAX_LINE_SPANS);
    }
  }

  idleLevel(line: Line): 0 | 1 {
    return this.pins.find(({ name }) => name === line)?.idle ?? 1;
  }

  /** The turn of transaction number `index` that had last begun by this cycle, or its first. */
  turn(index: number, cycle: number): Turn {
    const { trace } = this;
    const whole = trace.get(index);
    const inBurst = isDma(whole.kind);
    const before = inBurst && index > trace.first ? trace.get(index - 1) : null;
    const after = inBurst && index + 1 < trace.end ? trace.get(index + 1) : null;
    return turnOf(whole, turnAt(whole, cycle), before, after);
  }

  /** The turn of a transaction that is on the bus in this cycle. */
  accessAt(cycle: number): Turn | null {
    const index = this.trace.indexAt(cycle);
    if (index < this.trace.first) return null;
    const access = this.turn(index, cycle);
    return cycle < access.start + lengthOf(access) ? access : null;
  }

  /** The nearest transaction from `index` on, or back, that has one of these bits of `Trace.activity`. */
  seek(bits: number, index: number, way: 1 | -1): number | null {
    const { first, end } = this.trace;
    for (let at = index; at >= first && at < end; ) {
      const block = way === 1 ? at : at + 1 - BLOCK;
      const isWhole = block % BLOCK === 0 && block >= first && block + BLOCK <= end;
      if (isWhole && !(this.activity(block, block + BLOCK) & bits)) at += way * BLOCK;
      else if (this.trace.activity(at, at + 1) & bits) return at;
      else at += way;
    }
    return null;
  }

  /** As `Trace.activity`. */
  activity(from: number, to: number): number {
    const [first, end] = [Math.ceil(from / BLOCK), Math.floor(to / BLOCK)];
    if (first >= end) return this.trace.activity(from, to);
    let seen = 0;
    for (let block = first; block < end; block++) seen |= this.summaryOf(block);
    if (this.mayAdd(first - 1, seen)) seen |= this.trace.activity(from, first * BLOCK);
    if (this.mayAdd(end, seen)) seen |= this.trace.activity(end * BLOCK, to);
    return seen;
  }

  /** Whether some part of this block may have a bit that is not yet `seen`. */
  private mayAdd(block: number, seen: number): boolean {
    const isWhole = block * BLOCK >= this.trace.first && (block + 1) * BLOCK <= this.trace.end;
    return !isWhole || (this.summaryOf(block) & ~seen) !== 0;
  }

  private summaryOf(block: number): number {
    const { blocks, blockNumbers } = this;
    const place = block % blocks.length;
    if (blockNumbers[place] !== block) {
      blockNumbers[place] = block;
      blocks[place] = this.trace.activity(block * BLOCK, (block + 1) * BLOCK);
    }
    return blocks[place];
  }
}

import type { Recording } from "../recording.ts";
import type { Symbols } from "../symbols.ts";
import { type Armed, arm, type EventValues } from "./armed.ts";
import type { Breakpoint, BreakpointStatus, Hit, LogLine } from "./breakpoint.ts";
import { Matcher, type Report } from "./matcher.ts";
import { NewCode } from "./new-code.ts";

const MAX_LOG_LINES = 2000;
/** Going back takes off the hits that it passes, as far as they are remembered. */
const REMEMBERED_HITS = 4096;

interface Tally {
  hits: number;
  cycles: number[];
}

function keepNewest<T>(list: T[], item: T, limit: number): void {
  if (list.push(item) > 2 * limit) list.splice(0, limit);
}

/** The user's breakpoints on one recording: arming them, their conditions, their counts and their log. */
export class Breakpoints {
  matcher!: Matcher;
  /** While it is set, hits are only reported: none is counted or logged. */
  searching = false;
  readonly newCode: NewCode;
  readonly log: LogLine[] = [];
  private readonly event: EventValues = { value: 0, address: 0 };
  private readonly tallies = new Map<string, Tally>();
  private errors = new Map<string, string>();
  private trapped: number[] = [];
  private list: readonly Breakpoint[] = [];

  constructor(
    private readonly recording: Recording,
    private readonly symbols: Symbols,
    private readonly stop: (hit: Hit) => void,
  ) {
    this.newCode = new NewCode(recording.machine);
    this.set([]);
  }

  /** One that cannot be armed says why in its status. Call it again when the symbols have changed. */
  set(list: readonly Breakpoint[] = this.list): void {
    this.list = list;
    this.errors = new Map();
    const armed = list.flatMap((breakpoint) => {
      try {
        return breakpoint.enabled ? this.compile(breakpoint) : [];
      } catch (error) {
        this.errors.set(breakpoint.id, (error as Error).message);
        return [];
      }
    });
    for (const id of this.tallies.keys()) if (!list.some((each) => each.id === id)) this.tallies.delete(id);
    this.matcher = new Matcher(this.recording, armed, this.event, this.report);
    this.attach(true);
  }

  /** Throws an error that names the cause if it could not be armed. */
  compile(breakpoint: Breakpoint): Armed {
    return arm(breakpoint, this.recording.machine, this.symbols, this.event);
  }

  /** Tells the machine what to report. A replay that nobody hears is quicker with them detached. */
  attach(attached: boolean): void {
    const { watchList } = this.recording.machine;
    const armed = attached ? this.matcher.armed : [];
    for (const address of this.trapped) watchList.removeTrap(address);
    this.trapped = armed.flatMap(({ addresses }) => addresses);
    for (const address of this.trapped) watchList.addTrap(address);
    watchList.watch(armed.flatMap(({ ranges }) => ranges));
    watchList.watchBus("breakpoints", attached && this.matcher.hearsBus);
    watchList.setTrapsUnseen(attached && !this.searching && this.matcher.hearsNewCode);
  }

  statuses(): Record<string, BreakpointStatus> {
    const addresses = new Map(this.matcher.armed.map((each) => [each.id, each.addresses]));
    const status = (id: string): BreakpointStatus => ({
      hits: this.tallies.get(id)?.hits ?? 0,
      addresses: addresses.get(id) ?? [],
      error: this.errors.get(id) ?? null,
    });
    return Object.fromEntries(this.list.map(({ id }) => [id, status(id)]));
  }

  /** Forgets the hits and log lines after this cycle. */
  wentBackTo(cycle: number): void {
    this.newCode.wentBackTo(cycle);
    for (const tally of this.tallies.values()) {
      for (; (tally.cycles.at(-1) ?? -1) > cycle; tally.hits--) tally.cycles.pop();
    }
    while ((this.log.at(-1)?.cycle ?? -1) > cycle) this.log.pop();
  }

  private readonly report: Report = ({ id, isMet, message, fromHit = 1 }, describe) => {
    try {
      if (isMet?.() === 0) return;
    } catch (error) {
      const hit = describe();
      this.stop({ ...hit, id, text: `${hit.text}. Its condition failed: ${(error as Error).message}` });
      return;
    }
    if (!this.searching && this.count(id) < fromHit) return;
    const { cycle, pc } = this.recording.machine;
    if (!message) this.stop({ ...describe(), id });
    else if (!this.searching) keepNewest(this.log, { cycle, pc, text: message() }, MAX_LOG_LINES);
  };

  private count(id: string): number {
    const tally = this.tallies.get(id) ?? { hits: 0, cycles: [] };
    this.tallies.set(id, tally);
    keepNewest(tally.cycles, this.recording.machine.cycle, REMEMBERED_HITS);
    return ++tally.hits;
  }
}

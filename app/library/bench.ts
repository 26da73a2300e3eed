import { Debugger } from "../debug/debugger.ts";
import type { SavedRun } from "../debug/saved-run.ts";
import type { SetupChanges } from "../debug/setup.ts";
import type { InputChannel, TtyChannel } from "../machine/probe.ts";
import { ByteLog } from "./byte-log.ts";
import { MergedConsole } from "./merged-console.ts";
import { type LogMarks, markLogs } from "./report.ts";
import { Typist } from "./typist.ts";

/** Whatever must keep up with a run. It is called between slices. */
export interface Follower {
  catchUp(): void;
}

/** A debugger, and what stays connected to it from one call to the next. */
export class Bench {
  readonly target: Debugger;
  readonly followers = new Set<Follower>();
  /** Every channel as one stream, until a stretch takes it. */
  readonly output = new ByteLog();
  /** A reset replaces each of these. */
  typist!: Typist;
  merged!: MergedConsole;
  /** How much of the logs has been reported. A problem can be there before the first cycle. */
  reported!: LogMarks;
  /** The stretch under way. */
  hear: ((channel: TtyChannel, byte: number, isNew: boolean) => void) | null = null;

  constructor(
    setup: SetupChanges,
    private readonly inputChannel: InputChannel | undefined,
  ) {
    this.target = new Debugger(setup);
    this.target.onTty = (channel, byte, isNew) => this.hear?.(channel, byte, isNew);
    this.connect(false);
  }

  /** As `Debugger.reset`. */
  reset(changes: SetupChanges = {}, saved: SavedRun | null = null): void {
    this.target.reset(changes, saved);
    this.connect(saved !== null);
  }

  checkNotRecording(): void {
    if (this.target.onLine) throw new Error("A trace is being recorded. Call its finish() first.");
  }

  private connect(isRestored: boolean): void {
    const { target } = this;
    const { bios } = target.setup;
    const hasConsole = target.machine.channels.some(({ consoleRank }) => consoleRank);
    this.merged = new MergedConsole((byte) => this.output.append(byte), bios === null && hasConsole);
    this.typist = new Typist(target, this.inputChannel);
    this.reported = isRestored ? markLogs(target) : { posts: 0, problemCounts: [] };
  }
}

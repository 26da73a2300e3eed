import { randomBytes } from "node:crypto";
import {
  closeSync,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { destinationOf, isStream } from "./output-paths.ts";
import { cannotWrite } from "./refusal.ts";

const ENDING_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const PERMISSIONS = 0o777;

const drafts = new Set<string>();
let isWatching = false;

function removeDrafts(): void {
  for (const draft of drafts) rmSync(draft, { force: true });
}

/** Ends the process as the signal would have, unless a run is listening too, to stop and write its files. */
function endBy(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  removeDrafts();
  // Node does this only for a signal that nobody has listened to.
  if (process.stdin.isRaw) process.stdin.setRawMode(false);
  process.off(signal, endBy).kill(process.pid, signal);
}

function removeAtTheEnd(draft: string): void {
  drafts.add(draft);
  if (isWatching) return;
  isWatching = true;
  process.on("exit", removeDrafts);
  for (const signal of ENDING_SIGNALS) process.on(signal, endBy);
}

/**
 * A file that appears whole or not at all: it is written beside its place, and `commit` moves it there.
 * A failure of the system, such as a full disk, is thrown as a `Refusal` that names the file.
 */
export class OutputFile {
  private readonly move: { draft: string; place: string } | null = null;
  private descriptor: number | null;

  constructor(private readonly path: string) {
    if (!isStream(path)) {
      const place = destinationOf(path);
      this.move = { draft: join(dirname(place), `.pioscope-${randomBytes(6).toString("hex")}.tmp`), place };
      removeAtTheEnd(this.move.draft);
    }
    this.descriptor = this.attempt(() => (this.move ? openSync(this.move.draft, "wx") : openSync(path, "w")));
  }

  write(contents: string | Uint8Array): this {
    this.attempt(() => writeFileSync(this.descriptor as number, contents));
    return this;
  }

  /** Some disks only say here that they are full. */
  close(): this {
    const { descriptor, move } = this;
    if (descriptor === null) return this;
    this.descriptor = null;
    this.attempt(() => {
      const replaced = move && statSync(move.place, { throwIfNoEntry: false });
      if (replaced) fchmodSync(descriptor, replaced.mode & PERMISSIONS);
      if (move) fsyncSync(descriptor);
      closeSync(descriptor);
    });
    return this;
  }

  commit(): void {
    const { move } = this.close();
    if (move) this.attempt(() => renameSync(move.draft, move.place));
  }

  private attempt<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      // Its room may be what the next file needs.
      if (this.move) rmSync(this.move.draft, { force: true });
      throw cannotWrite(this.path, error as Error);
    }
  }
}

/** Files that belong together: none takes its place until all have been written. */
export function saveFiles(...files: (readonly [path: string, contents: string | Uint8Array])[]): void {
  const written = files.map(([path, contents]) => new OutputFile(path).write(contents).close());
  for (const file of written) file.commit();
}

/** A person's work, by key. */
export type Records = Record<string, unknown>;

/** Plain data of a shape that only its own version knows. */
export type Tree = Record<string, unknown>;

/** A saved machine: each part's `state` by the part's name, and each log's entries by the log's. */
export interface StoredRun {
  parts: Record<string, Tree>;
  logs: Tree;
}

/**
 * From one version of stored work to the next. A step is released with its version and then stays as it is, so it
 * spells out old names and values instead of importing today's. Its input may be damaged: if it throws, the one
 * piece that it was given counts as unreadable.
 */
export interface Step {
  /** One record, from the browser's store or from a workspace. */
  record?(key: string, value: unknown): unknown;
  /** Copies a person's work out of the machine's state, so that it opens even where that state does not. */
  rescue?(records: Records, run: StoredRun): Records;
  /** Only a changed meaning needs this. A new part or field takes its reset value, and an old one is dropped. */
  run?(run: StoredRun, records: Records): StoredRun;
}

export function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

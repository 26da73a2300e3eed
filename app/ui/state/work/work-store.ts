import { type IDBPDatabase, openDB } from "idb";
import { FormatError, messageOf } from "../../../formats/format-error.ts";
import { isVersion, stepsFrom, WORK_VERSION } from "../../../formats/migrations/chain.ts";
import { isTree } from "../../../formats/migrations/step.ts";
import { type BadPiece, kindOf, type Records, readRecord } from "../../../formats/work.ts";
import { sameData } from "../link/same-data.ts";
import type { KeptPiece } from "./bad-pieces.ts";

const DATABASE = "pioscope";
const TABLE = "work";
/** A record's row is under its key. Where a bad row lies there, it is under this and that row's key. */
const INSTEAD = "instead:";

interface Row {
  /** New at each write, so that a tab can tell whether another has written since it read. */
  revision: string;
  /** Of the value's format. Version 1 did not write it. */
  version?: number;
  value: unknown;
}

/** A row that could be read, with its value as this version has it. */
interface Known {
  slot: string;
  revision: string;
  value: unknown;
}

/** Given what another tab has stored under a key that this one is about to write, it may give a record to keep it in. */
export type Displaced = (key: string, theirs: unknown) => [key: string, value: unknown] | null;

function keyOf(slot: string): string {
  return slot.startsWith(INSTEAD) ? keyOf(slot.slice(INSTEAD.length)) : slot;
}

function readRow(slot: string, row: unknown): Known | BadPiece {
  const key = keyOf(slot);
  const isRow = isTree(row) && "value" in row;
  try {
    if (!isRow) throw new FormatError("It is not a record.");
    const { revision, version = 1, value } = row as unknown as Row;
    if (!isVersion(version) || version > WORK_VERSION)
      throw new FormatError("Its format is not a known one.");
    return { slot, revision, value: readRecord(key, value, stepsFrom(version)) };
  } catch (error) {
    return { key, cause: messageOf(error), value: isRow ? row.value : row };
  }
}

/**
 * The browser's store, as one tab sees it. It writes only what this tab has changed. An old row is migrated each
 * time it is read, and so stays as it is until a write replaces it. A bad row is never written to.
 */
export class WorkStore {
  /** Starts each revision that this tab writes. */
  readonly tab = crypto.randomUUID();
  /** By key, as this tab last read or wrote them. */
  private readonly known = new Map<string, Known>();
  private readonly badSlots = new Set<string>();
  private writes = 0;

  private constructor(private readonly database: IDBPDatabase) {}

  /** The database's version is the format's, so the browser itself refuses a newer one, with a VersionError. */
  static async open(superseded: () => void): Promise<WorkStore> {
    const database = await openDB(DATABASE, WORK_VERSION, {
      upgrade: (upgraded) => {
        if (!upgraded.objectStoreNames.contains(TABLE)) upgraded.createObjectStore(TABLE);
      },
      blocking: () => {
        database.close();
        superseded();
      },
    });
    return new WorkStore(database);
  }

  async read(): Promise<{ records: Records; bad: KeptPiece[] }> {
    const bad: KeptPiece[] = [];
    for (const [slot, row] of await this.rows(() => true)) {
      const key = keyOf(slot);
      const earlier = this.known.get(key);
      if (earlier) {
        const cause = "It could not be used, and another has taken its place.";
        bad.push(this.setAside({ key, cause, value: earlier.value }));
      }
      if ("cause" in row) bad.push(this.keep(slot, row));
      else this.known.set(key, row);
    }
    return { records: Object.fromEntries([...this.known].map(([key, { value }]) => [key, value])), bad };
  }

  /** For a record that could be read, but not used. */
  setAside(piece: BadPiece): KeptPiece {
    const slot = this.known.get(piece.key)?.slot;
    this.known.delete(piece.key);
    return slot === undefined ? piece : this.keep(slot, piece);
  }

  stored(key: string): Omit<Known, "slot"> | undefined {
    return this.known.get(key);
  }

  /** All or nothing. Returns whether anything was written. A record that another tab has changed is not deleted. */
  async write(records: Records, displaced: Displaced): Promise<boolean> {
    const { known } = this;
    const keys = [...new Set([...known.keys(), ...Object.keys(records)])];
    const changed = keys.filter((key) => !sameData(known.get(key)?.value, records[key]));
    if (changed.length === 0) return false;
    const transaction = this.database.transaction(TABLE, "readwrite");
    const { store, done } = transaction;
    const written = new Map<string, Known | null>();
    const writeOne = async (
      key: string,
      value: unknown,
      slot = known.get(key)?.slot ?? key,
    ): Promise<void> => {
      if (this.badSlots.has(slot)) return writeOne(key, value, INSTEAD + slot);
      const row: Row | undefined = await store.get(slot);
      const isMine = known.has(key) && row?.revision === known.get(key)?.revision;
      const theirs = row === undefined || isMine ? null : readRow(slot, row);
      if (value === undefined) {
        written.set(key, null);
        return theirs ? undefined : store.delete(slot);
      }
      if (theirs && "cause" in theirs) return writeOne(key, value, INSTEAD + slot);
      const copy = theirs && !sameData(theirs.value, value) && displaced(key, theirs.value);
      if (copy) await writeOne(...copy);
      const revision = `${this.tab}:${++this.writes}`;
      written.set(key, { slot, revision, value });
      await store.put({ revision, version: WORK_VERSION, value } satisfies Row, slot);
    };
    const writing = Promise.all(changed.map((key) => writeOne(key, records[key]))).catch((error) => {
      // What a failed `put` replaces must not be deleted without it. A failed request has aborted already.
      if (!transaction.error) transaction.abort();
      throw error;
    });
    await Promise.all([writing, done]);
    for (const [key, row] of written) {
      if (row && !this.badSlots.has(row.slot)) known.set(key, row);
      else known.delete(key);
    }
    return true;
  }

  /** This tab's records of these kinds, with what other tabs have changed and this one has not. Null if nothing. */
  async merge(kinds: readonly string[], present: () => Records): Promise<Records | null> {
    const { known } = this;
    const rows = await this.rows((slot) => kinds.includes(kindOf(keyOf(slot))) && !this.badSlots.has(slot));
    const stored = new Map(rows.map(([slot, row]) => [keyOf(slot), row]));
    const records = present();
    let isChanged = false;
    for (const key of new Set([...known.keys(), ...stored.keys()])) {
      const [mine, theirs] = [known.get(key), stored.get(key)];
      const isUntouched = kinds.includes(kindOf(key)) && sameData(mine?.value, records[key]);
      if (!isUntouched || (theirs && "cause" in theirs) || mine?.revision === theirs?.revision) continue;
      isChanged = true;
      if (theirs) {
        known.set(key, theirs);
        records[key] = theirs.value;
      } else {
        known.delete(key);
        delete records[key];
      }
    }
    return isChanged ? records : null;
  }

  private keep(slot: string, piece: BadPiece): KeptPiece {
    this.badSlots.add(slot);
    // The slot stays out of use until the next visit, since this tab's own row may lie behind it.
    return { ...piece, discard: () => this.database.delete(TABLE, slot) };
  }

  /** Each in a transaction of its own, since one that the browser cannot read aborts it. A row follows any that it stands in for. */
  private async rows(isWanted: (slot: string) => boolean): Promise<[string, Known | BadPiece][]> {
    const all = await this.database.getAllKeys(TABLE);
    const slots = all.filter((slot): slot is string => typeof slot === "string" && isWanted(slot));
    const read = async (slot: string): Promise<[string, Known | BadPiece][]> => {
      try {
        const row = await this.database.get(TABLE, slot);
        return row === undefined ? [] : [[slot, readRow(slot, row)]];
      } catch (error) {
        return [
          [slot, { key: keyOf(slot), cause: `The browser cannot read it: ${messageOf(error)}`, value: null }],
        ];
      }
    };
    return (await Promise.all(slots.toSorted((a, b) => a.length - b.length).map(read))).flat();
  }
}

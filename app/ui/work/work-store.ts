import { type IDBPDatabase, openDB } from "idb";
import { WORK_VERSION } from "../../formats/migrations/chain.ts";
import { isSound, kindOf, type Records } from "../../formats/work.ts";
import { sameData } from "../link/same-data.ts";

const DATABASE = "pioscope";
const TABLE = "work";

/** `revision` is new at each write, so that a tab can tell whether another has written since it read. */
interface Row {
  revision: string;
  value: unknown;
}

/** The browser's store, as one tab sees it. It writes only what this tab has changed. */
export class WorkStore {
  /** As this tab last read or wrote them. */
  private readonly known = new Map<string, Row>();

  private constructor(private readonly database: IDBPDatabase) {}

  /** The database's version is the format's, so the browser itself refuses a newer one, with a VersionError. */
  static async open(superseded: () => void): Promise<WorkStore> {
    const database = await openDB(DATABASE, WORK_VERSION, {
      upgrade: (created, from) => {
        if (from === 0) created.createObjectStore(TABLE);
      },
      blocking: () => {
        database.close();
        superseded();
      },
    });
    return new WorkStore(database);
  }

  /** `damaged` names the records that cannot be read. They are left as they are. */
  async read(): Promise<{ records: Records; damaged: string[] }> {
    const damaged: string[] = [];
    for (const [key, row] of await this.rows()) {
      if (isSound(key, row?.value)) this.known.set(key, row);
      else damaged.push(key);
    }
    return { records: Object.fromEntries([...this.known].map(([key, { value }]) => [key, value])), damaged };
  }

  /**
   * Returns whether anything was written. Where another tab has changed a source too, that tab's text is given to
   * `displaced`, which names a record to keep it in. A record that another tab has changed is not deleted.
   */
  async write(records: Records, displaced: (key: string, theirs: unknown) => string): Promise<boolean> {
    const { known } = this;
    const keys = [...new Set([...known.keys(), ...Object.keys(records)])];
    const changed = keys.filter((key) => !sameData(known.get(key)?.value, records[key]));
    if (changed.length === 0) return false;
    const { store, done } = this.database.transaction(TABLE, "readwrite");
    const written = new Map<string, Row | null>();
    const put = (key: string, value: unknown): Promise<unknown> => {
      const row = { revision: crypto.randomUUID(), value };
      written.set(key, row);
      return store.put(row, key);
    };
    const writeOne = async (key: string): Promise<void> => {
      const stored: Row | undefined = await store.get(key);
      const isTheirs = stored !== undefined && stored.revision !== known.get(key)?.revision;
      if (!(key in records)) {
        written.set(key, null);
        if (!isTheirs) await store.delete(key);
        return;
      }
      if (
        isTheirs &&
        kindOf(key) === "source" &&
        isSound(key, stored.value) &&
        !sameData(stored.value, records[key])
      ) {
        await put(displaced(key, stored.value), stored.value);
      }
      await put(key, records[key]);
    };
    await Promise.all([...changed.map(writeOne), done]);
    for (const [key, row] of written) {
      if (row) known.set(key, row);
      else known.delete(key);
    }
    return true;
  }

  /** This tab's records of these kinds, with what other tabs have changed and this one has not. Null if nothing. */
  async merge(kinds: readonly string[], present: () => Records): Promise<Records | null> {
    const { known } = this;
    const stored = new Map(
      (await Promise.all(kinds.map((kind) => this.rows(IDBKeyRange.bound(`${kind}:`, `${kind};`))))).flat(),
    );
    const records = present();
    let isChanged = false;
    for (const key of new Set([...known.keys(), ...stored.keys()])) {
      const [mine, theirs] = [known.get(key), stored.get(key)];
      const isUntouched = kinds.includes(kindOf(key)) && sameData(mine?.value, records[key]);
      if (!isUntouched || mine?.revision === theirs?.revision || (theirs && !isSound(key, theirs.value)))
        continue;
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

  private async rows(range?: IDBKeyRange): Promise<[string, Row][]> {
    const { store } = this.database.transaction(TABLE);
    const [keys, rows] = await Promise.all([store.getAllKeys(range), store.getAll(range)]);
    return keys.map((key, index) => [String(key), rows[index]]);
  }
}

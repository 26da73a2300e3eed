import { createHash, randomUUID } from "node:crypto";
import { mkdir, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";

const ROOT = join(import.meta.dirname, "../..");
const FOLDER = join(ROOT, "node_modules/.cache/pioscope");
/** It names the version of each compiler. */
const LOCK_FILE = join(ROOT, "package-lock.json");
const KEPT_MS = 7 * 24 * 60 * 60 * 1000;

export async function filesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  return entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
}

async function digestOf(paths: readonly string[]): Promise<string> {
  const hash = createHash("sha256");
  for (const path of [LOCK_FILE, ...paths.toSorted()]) {
    const contents = await readFile(path);
    hash.update(`${basename(path)}\0${contents.length}\0`).update(contents);
  }
  return hash.digest("hex");
}

/** Another build may be reading the folder, so an entry appears whole. */
async function keep(folder: string, entry: string, code: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const draft = join(folder, randomUUID());
  await writeFile(draft, code);
  await rename(draft, entry);
  for (const name of await readdir(folder)) {
    const path = join(folder, name);
    if (Date.now() - (await stat(path)).mtimeMs > KEPT_MS) await rm(path);
  }
}

/** What `make` gave when these files last held the same bytes. `inputs` must include the code that makes it. */
export async function cached(
  name: string,
  inputs: readonly string[],
  make: () => string | Promise<string>,
  folder = FOLDER,
): Promise<string> {
  const digest = await digestOf(inputs);
  const entry = join(folder, `${name}-${digest}`);
  const earlier = await readFile(entry, "utf8").catch(() => null);
  if (earlier !== null) return earlier;
  const code = await make();
  // A file saved meanwhile may have gone into the result. A cache that cannot be written only costs time.
  if ((await digestOf(inputs)) === digest) await keep(folder, entry, code).catch(() => {});
  return code;
}

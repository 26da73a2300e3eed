import { existsSync } from "node:fs";
import { join } from "node:path";

/** The folder of CPU vectors that is kept beside the project, not in it. */
export const SHARED_FOLDER = join(import.meta.dirname, "../../../shared");

/** Says so when a suite is skipped for want of it. */
export function hasShared(path: string) {
  const present = existsSync(join(SHARED_FOLDER, path));
  if (!present) console.warn(`Skipped: ../shared/${path} is absent.`);
  return present;
}

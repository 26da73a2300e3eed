import { readFileSync } from "node:fs";
import { join } from "node:path";

/** The rows of a table in the folder of this name, which has their credit. */
export function readMeasurements(name: string) {
  const [header, ...rows] = readFileSync(join(import.meta.dirname, "measurements", name), "utf8")
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(","));
  return rows.map((cells) => Object.fromEntries(header.map((column, i) => [column, cells[i]])));
}

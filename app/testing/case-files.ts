import { readFileSync } from "node:fs";
import { join } from "node:path";

export function casePath(name: string): string {
  return join(import.meta.dirname, "cases", name);
}

export function caseText(name: string): string {
  return readFileSync(casePath(name), "utf8");
}

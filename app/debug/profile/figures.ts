/** What a profile tells, as plain data. The library exports these. */

/** Where cycles went. They add up to all of them. */
export interface Cycles {
  /** One for each instruction, and those spent waiting for a multiply, a divide or the GTE. */
  execute: number;
  /** Waiting for the bus to bring instructions. */
  fetch: number;
  /** Waiting for the bus to serve loads and stores. */
  data: number;
  /** Halted through the nocash port. */
  asleep: number;
}

export interface ProfiledFunction {
  name: string;
  /** Where it is declared, if that is known. */
  file: string | null;
  line: number | null;
  /** In its own instructions. */
  own: Cycles;
  /** With all that it calls. */
  total: number;
}

export interface ProfiledLine {
  file: string;
  line: number;
  own: Cycles;
}

export interface FileCoverage {
  /** As `location` gives it, and as it was on the computer that compiled it. */
  path: string;
  fullPath: string;
  /** Each line that has code, in order, with how often it ran. */
  lines: { line: number; runs: number }[];
  functions: { name: string; line: number; runs: number }[];
}

export function sumOf({ execute, fetch, data, asleep }: Cycles): number {
  return execute + fetch + data + asleep;
}

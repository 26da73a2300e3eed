import type { Debugger } from "../debug/debugger.ts";
import type { Location } from "../debug/location.ts";
import { charsAt } from "../formats/bytes.ts";
import { hex } from "../machine/format.ts";
import type { Machine } from "../machine/machine.ts";
import type { TtyChannel } from "../machine/probe.ts";
import type { DumpRange } from "./options.ts";

export type { Location };

/** From "breakpoint" on they come only from the library. "start" is the start of history. */
export type StopName =
  | "exit"
  | "until"
  | "cycles"
  | "break"
  | "crash"
  | "interrupted"
  | "killed"
  | "breakpoint"
  | "step"
  | "written"
  | "start";

export interface Dump {
  address: string;
  hex: string;
  /** How many of its bytes would be a bus error, if any. They are given as ff. */
  unmapped?: number;
}

export interface Diagnostic {
  code: string;
  message: string;
  /** Of its first occurrence since reset. */
  pc: string;
  location: Location | null;
  cycle: number;
  count: number;
}

/** Scripts read these fields: add to them, and never rename or remove one. */
export interface Report {
  stop: StopName;
  /** At a breakpoint: its `id`, and what happened. */
  hit?: { id: string; text: string };
  exitCode: number | null;
  /** These two count from reset. */
  cycles: number;
  instructions: number;
  pc: string;
  /** Of `pc`, as far as the loaded symbols know it. */
  location: Location | null;
  /** This, `tty` and `diagnostics` hold what happened during the call. */
  post: number[];
  tty: Record<TtyChannel, string>;
  dumps: Dump[];
  diagnostics: Diagnostic[];
  notes: string[];
  warnings: string[];
}

/** @internal How far the logs had got when a stretch began. */
export interface LogMarks {
  posts: number;
  problemCounts: readonly number[];
}

const HEX_BYTES = Array.from({ length: 256 }, (_, byte) => hex(byte, 2).toLowerCase());
const LATIN1_STEP = 0x2000;

function address(value: number): string {
  return `0x${hex(value)}`;
}

/** @internal What would be a bus error is given as FFh, and counted. */
export function peekRange(machine: Machine, range: DumpRange): { bytes: Uint8Array; unmapped: number } {
  let unmapped = 0;
  const bytes = new Uint8Array(range.length).fill(0xff);
  for (let offset = 0; offset < range.length; offset++) {
    const byte = machine.peekByte(range.address + offset);
    if (byte === undefined) unmapped++;
    else bytes[offset] = byte;
  }
  return { bytes, unmapped };
}

function dump(machine: Machine, range: DumpRange): Dump {
  const { bytes, unmapped } = peekRange(machine, range);
  const digits = new Uint8Array(bytes.length * 2).map((_, at) =>
    HEX_BYTES[bytes[at >> 1]].charCodeAt(at & 1),
  );
  const text = new TextDecoder().decode(digits);
  return { address: address(range.address), hex: text, ...(unmapped > 0 && { unmapped }) };
}

/** @internal UTF-8 if it is that. Otherwise each byte becomes the character of its number, so that none is lost. */
export function ttyText(bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    // TextDecoder's "latin1" is Windows-1252.
    let text = "";
    for (let at = 0; at < bytes.length; at += LATIN1_STEP) text += charsAt(bytes, at, LATIN1_STEP);
    return text;
  }
}

/** @internal */
export function markLogs({ logs }: Debugger): LogMarks {
  return { posts: logs.posts.end, problemCounts: [...logs.problems.state.counts] };
}

/** @internal */
export function buildReport(
  { machine, logs, symbols }: Debugger,
  since: LogMarks,
  ranges: readonly DumpRange[],
  { stop, hit, tty, notes, warnings }: Pick<Report, "stop" | "hit" | "tty" | "notes" | "warnings">,
): Report {
  const diagnostics = logs.problems.entries.map(({ code, message, pc, cycle, count }, index) => ({
    code,
    message,
    pc: address(pc),
    location: symbols.locationOf(pc),
    cycle,
    count: count - (since.problemCounts[index] ?? 0),
  }));
  return {
    stop,
    ...(hit && { hit }),
    exitCode: machine.halt?.reason === "exit" ? machine.halt.code : null,
    cycles: machine.cycle,
    instructions: machine.instructions,
    pc: address(machine.pc),
    location: symbols.locationOf(machine.pc),
    post: logs.posts
      .since(since.posts)
      .filter(({ port }) => port === "post")
      .map(({ value }) => value),
    tty,
    dumps: ranges.map((range) => dump(machine, range)),
    diagnostics: diagnostics.filter(({ count }) => count > 0),
    notes,
    warnings,
  };
}

/** Every command's stdout and stderr. A write that fails never throws: the failure waits for `flush`. */
import { fstatSync, writeFileSync } from "node:fs";
import { printable } from "../formats/bytes.ts";
import { hex } from "../machine/format.ts";
import { cannotWrite } from "./refusal.ts";

const STDOUT = 1;
/** The reader, such as `head`, has seen all that it wants. */
const READER_LEFT = ["EPIPE", "ECONNRESET"];

let failure: NodeJS.ErrnoException | null = null;
let lastWrite = Promise.resolve();

for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

function send(data: string | Uint8Array, done: (error?: Error | null) => void): void {
  if (!fstatSync(STDOUT).isFile()) {
    process.stdout.write(data, done);
    return;
  }
  // Node's own stream drops the rest of a write that fills the disk, and reports nothing.
  try {
    writeFileSync(STDOUT, data);
    done();
  } catch (error) {
    done(error as Error);
  }
}

/** Settles once stdout has taken it, or has failed. */
export function print(data: string | Uint8Array): Promise<void> {
  if (failure || data.length === 0) return lastWrite;
  lastWrite = new Promise((resolve) =>
    send(data, (error) => {
      failure ??= error ?? null;
      resolve();
    }),
  );
  return lastWrite;
}

export function isStdoutLost(): boolean {
  return failure !== null;
}

/** Waits for all that was printed. Throws a `Refusal` if any was lost, unless the reader just left. */
export async function flush(): Promise<void> {
  await lastWrite;
  if (failure && !READER_LEFT.includes(failure.code ?? "")) throw cannotWrite("stdout", failure);
}

/** JSON leaves DEL and the C1 controls bare, and a terminal would obey them. */
export function asJson(value: object): string {
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if (!process.stdout.isTTY) return text;
  return text.replace(/[\x7f-\x9f]/g, (control) => `\\u${hex(control.charCodeAt(0), 4)}`);
}

/** Lines for a person, on stderr. */
export function tell(...lines: string[]): void {
  if (lines.length > 0) process.stderr.write(lines.map((line) => `${printable(line)}\n`).join(""));
}

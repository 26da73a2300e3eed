import { printable } from "../../formats/bytes.ts";
import type { Dump, Location, Report } from "../../index.ts";
import { count, hex } from "../../machine/format.ts";

/** Sixteen bytes to a line. */
export function formatDump(dump: Dump): string[] {
  return (dump.hex.match(/.{1,32}/g) ?? []).map((digits, line) => {
    const text = Buffer.from(digits, "hex")
      .toString("latin1")
      .replace(/[^ -~]/g, ".");
    return `${hex(Number(dump.address) + line * 16)}  ${digits.replace(/../g, "$& ").padEnd(48)} ${text}`;
  });
}

/** "main at src/main.c:12", or as much of that as is known. */
function describeLocation({ function: name, file, line }: Location): string {
  return [name, file && `${file}:${line}`].filter(Boolean).join(" at ");
}

/** What a person should hear of beside the TTY, a line each. */
export function formatFindings({ diagnostics, dumps }: Report): string[] {
  const problems = diagnostics.map((problem) => {
    const repeats = problem.count > 1 ? `, ${count(problem.count, "time")}` : "";
    const where = problem.location ? ` (${printable(describeLocation(problem.location))})` : "";
    return `${problem.code} at ${problem.pc}${where}, cycle ${problem.cycle}${repeats}: ${printable(problem.message)}`;
  });
  const holes = dumps.flatMap(({ address, unmapped }) =>
    unmapped ? [`warning: The dump at ${address} has ${count(unmapped, "unmapped byte")}, shown as ff.`] : [],
  );
  return [...problems, ...holes];
}

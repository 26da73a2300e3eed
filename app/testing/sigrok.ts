import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export const hasSigrok = spawnSync("sigrok-cli", ["--version"]).status === 0;

/** Runs sigrok-cli on a VCD, and gives what it writes. `input` is its -I, with options such as downsample. */
export function sigrok(vcd: string, input: string, ...args: string[]): Buffer {
  const folder = mkdtempSync(join(tmpdir(), "pioscope-"));
  try {
    const [from, to] = [join(folder, "in.vcd"), join(folder, "out")];
    writeFileSync(from, vcd);
    const output = args.includes("-O") ? ["-o", to] : [];
    const printed = execFileSync("sigrok-cli", ["-I", input, "-i", from, ...args, ...output]);
    return output.length > 0 ? readFileSync(to) : printed;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** The time from each edge of a wire to the next, in ns, by sigrok's timing decoder. */
export function sigrokWidths(vcd: string, wire: string): number[] {
  const printed = sigrok(vcd, "vcd", "-P", `timing:data=${wire}`, "-A", "timing=time");
  return [...`${printed}`.matchAll(/: ([\d.]+) (\S+)/g)].map(([, amount, unit]) =>
    Math.round(Number(amount) * (unit === "ns" ? 1 : unit === "ms" ? 1e6 : 1e3)),
  );
}

/**
 * A VCD of ours in which one change of a wire, counted from 0 after its first level, comes later or sooner.
 * It starts at time 0, since sigrok would fill all the time since reset with samples.
 */
export function withEdgeMoved(vcd: string, wire: string, edge: number, ns: number): string {
  const [head, body] = vcd.split("$enddefinitions $end\n");
  const code = head
    .split("\n")
    .find((line) => line.endsWith(` ${wire} $end`))
    ?.split(" ")[3];
  const start = Number(body.slice(1, body.indexOf("\n")));
  let [time, seen] = [0, -1];
  const changes = body.split("\n").flatMap((line) => {
    if (line.startsWith("#")) time = Number(line.slice(1)) - start;
    if (line.startsWith("#") || line === "") return [];
    return { line, time: line.slice(1) === code && seen++ === edge ? time + ns : time };
  });
  changes.sort((a, b) => a.time - b.time);
  const lines = changes.map(({ line, time: at }, i) =>
    at === changes[i - 1]?.time ? line : `#${at}\n${line}`,
  );
  return `${head}$enddefinitions $end\n${lines.join("\n")}\n#${time}\n`;
}

// Time and memory for a file of the usual size, and for one ten times as large.
import { zipSync } from "fflate";
import { assemble } from "../../app/asm/assemble.ts";
import { Symbols } from "../../app/debug/symbols.ts";
import { openFiles } from "../../app/formats/open-files.ts";
import { hex } from "../../app/machine/format.ts";
import { intelHex, sampleCart, sRecords, utf8 } from "../../app/testing/sample-files.ts";
import { milliseconds, quantile, row } from "./support/figures.ts";

function opening(name: string, bytes: Uint8Array) {
  return () => {
    const opened = openFiles([{ name, bytes }], {});
    if (opened.items.length !== 1) throw new Error(`${name} did not open: ${opened.errors}`);
    return opened;
  };
}

const lines = (count: number, line: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => line(n)).join("\n");
const cartOf = (times: number) => sampleCart(256 * 1024 * times);

/** Each makes its input, and gives the work to be measured. */
const CASES: Record<string, (times: number) => () => unknown> = {
  "A cart of 256 KiB": (times) => opening("c.rom", cartOf(times)),
  "  in a .zip": (times) => opening("c.zip", zipSync({ "c.rom": cartOf(times) })),
  "  as Intel HEX": (times) => opening("c.hex", utf8(intelHex(cartOf(times), 0x1f000000))),
  "  as S-records": (times) => opening("c.srec", utf8(sRecords(cartOf(times), 0x1f000000))),
  "10,000 symbols, opened and looked up": (times) => {
    const open = opening(
      "s.sym",
      utf8(lines(10_000 * times, (n) => `${hex(0x80010000 + n * 16)} name_${n}`)),
    );
    return () => {
      const [table] = open().items;
      if (table.kind !== "symbols") throw new Error(`s.sym opened as a ${table.kind}`);
      const symbols = new Symbols();
      symbols.set("files", table);
      return [symbols, symbols.describe(0x80010020)];
    };
  },
  "5,000 lines of source, with macros": (times) => {
    const body = lines(
      1000 * times,
      (n) =>
        `label_${n}: la $t0, label_${n + 1}\ntwice $t0\nlw $t1, 0($t0)\nbnez $t1, label_${n}\n.word ${n}`,
    );
    return () => {
      const assembly = assemble(`.macro twice r\naddu \\r, \\r, \\r\n.endm\n${body}\nlabel_${1000 * times}:`);
      if (!assembly.ok) throw new Error(assembly.diagnostics[0].message);
      return assembly;
    };
  },
};

function inUse(): number {
  globalThis.gc?.();
  globalThis.gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function measure(work: () => unknown) {
  const time = quantile(
    Array.from({ length: 7 }, () => milliseconds(work)),
    0.5,
  );
  const before = inUse();
  const kept = [work(), work(), work()];
  return { time, megabytes: (inUse() - before) / kept.length / 1e6 };
}

console.log("The median time, and the memory that the result holds, at the usual size and at ten times it.");
for (const [name, prepare] of Object.entries(CASES)) {
  const [large, usual] = [10, 1].map((times) => measure(prepare(times)));
  const time = `${usual.time.toFixed(1)} to ${large.time.toFixed(1)} ms (${(large.time / usual.time).toFixed(1)}x)`;
  row(name, `${time.padEnd(32)}${usual.megabytes.toFixed(2)} to ${large.megabytes.toFixed(2)} MB`);
}

/** Holds our reading of debug information against addr2line's and GDB's. */
import { execFile, execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { expect } from "vitest";
import type { Debugger } from "../debug/debugger.ts";
import { GdbStub } from "../debug/gdb/stub.ts";
import { type SourceFrame, sourceStack } from "../debug/source/stack.ts";
import { Value } from "../debug/source/value.ts";
import { OPTIMISED_OUT, textOf } from "../debug/source/value-text.ts";
import { globalsOf, localsOf } from "../debug/source/variables.ts";
import { Symbols } from "../debug/symbols.ts";
import type { Variable } from "../formats/dwarf/scopes.ts";
import { tidyPath } from "../formats/dwarf/source-files.ts";
import type { Program } from "../formats/program.ts";

export const HAS_GDB = spawnSync("gdb-multiarch", ["--version"]).status === 0;
const MAX_ELEMENTS = 16;

/** Every word that the program loads must have addr2line's line, and its chain of inlined functions. Gives how many had a line. */
export function compareLines(path: string, program: Program) {
  const symbols = new Symbols();
  symbols.set("program", { symbols: program.symbols, dwarfs: [program.dwarf] });
  const addresses = program.segments.flatMap(({ address, bytes }) =>
    Array.from({ length: bytes.length >> 2 }, (_, index) => address + 4 * index),
  );
  const input = addresses.map((address) => address.toString(16)).join("\n");
  const printed = execFileSync("mipsel-linux-gnu-addr2line", ["-afie", path], { input, encoding: "utf8" });
  const theirs = printed
    .split(/^0x\w+\n/m)
    .slice(1)
    .map((block) => {
      const levels = [...block.matchAll(/^(.*)\n(.*):(\d+|\?).*\n/gm)].filter(
        ([, , , line]) => Number(line) > 0,
      );
      return levels.map(([, name, file, line]) => `${name} ${tidyPath(file)}:${line}`);
    });
  const ours = addresses.map((address) => {
    const place = symbols.codeAt(address);
    if (!place?.row) return [];
    const levels = place.scopes.filter(({ kind }) => kind !== "block").reverse();
    const called = [symbols.locationOf(address).function, ...levels.slice(1).map(({ name }) => name)];
    const lines = [place.row, ...levels.slice(0, -1).map(({ call }) => call)];
    return lines.map(({ file, line }, index) => `${called[index]} ${file.fullPath}:${line}`);
  });
  const labelled = (all) =>
    all.map((levels, index) => `${addresses[index].toString(16)} ${levels.join(" < ")}`);
  expect(labelled(ours)).toEqual(labelled(theirs));
  return ours.filter((levels) => levels.length > 0).length;
}

/** As gdb-values.py does it. What is optimised out is left out. */
function flatten(name: string, value: Value, into: Record<string, string>, follows = true) {
  const { type } = value;
  const text = textOf(value);
  if (type.kind === "record" || type.kind === "array") {
    const length = Math.min(value.partCount, type.kind === "array" ? MAX_ELEMENTS : 1000);
    for (let index = 0; index < length; index++)
      flatten(`${name}/${index}`, value.part(index), into, follows);
  } else if (text === OPTIMISED_OUT || value.integer() === "unmapped") {
    return;
  } else if (type.kind === "pointer") {
    const address = value.integer();
    into[name] = address === "no address" ? "synthetic" : `${address}`;
    const isInRam = address === "no address" || address >> 21n === 0x400n;
    if (follows && isInRam && type.target().kind === "record")
      flatten(`${name}/0`, value.target(), into, false);
  } else if (type.kind === "float") {
    into[name] = `${type.size === 4 ? Math.fround(Number(text)) : Number(text)}`;
  } else into[name] = text;
}

function valuesOf(variables: Variable[], { activation }: SourceFrame) {
  const found = {};
  for (const variable of variables) flatten(variable.name, Value.of(variable, activation), found);
  return found;
}

async function askGdb(path: string, target: Debugger, steps: number, globals: string[]) {
  const server = createServer((socket) => {
    const stub = new GdbStub(target, (text) => socket.write(text, "latin1"), false);
    socket
      .setNoDelay()
      .setEncoding("latin1")
      .on("error", () => {});
    socket.on("data", (text: string) => {
      stub.receive(text);
      while (stub.isBusy) stub.work();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const commands = [
    "set trust-readonly-sections on",
    `target remote 127.0.0.1:${server.address().port}`,
    `source ${fileURLToPath(new URL("gdb-values.py", import.meta.url))}`,
    `python survey(${steps}, ${JSON.stringify(globals)})`,
  ];
  // Without -readnow, GDB 13 finds no function in a unit of which the linker has discarded the first.
  const args = ["-nx", "-batch", "-readnow", path, ...commands.flatMap((command) => ["-ex", command])];
  const { stdout } = await promisify(execFile)("gdb-multiarch", args, { maxBuffer: 2 ** 28 }).finally(() =>
    server.close(),
  );
  const revive = (_, value) =>
    typeof value === "string" && /^-?\d+(\.\d+|(\.\d+)?e.*)$/.test(value) ? `${Number(value)}` : value;
  return stdout
    .split("\n")
    .filter((line) => line.startsWith("@"))
    .map((line) => JSON.parse(line.slice(1), revive));
}

/**
 * Steps two machines from the same moment, one by GDB. At each instruction every frame must have GDB's function and
 * values. Gives how many instructions and values were compared.
 */
export async function compareVariables(path: string, start: () => Debugger, steps: number) {
  const ours = start();
  const globals = globalsOf(ours.symbols);
  const stops = await askGdb(
    path,
    start(),
    steps,
    globals.map(({ name }) => name),
  );
  let values = 0;
  for (const stop of stops) {
    // GDB takes a branch and its delay slot as one step.
    for (let extra = 0; extra < 2 && ours.machine.pc !== stop.pc; extra++) ours.step();
    expect(ours.machine.pc).toBe(stop.pc);
    const all = sourceStack(ours.machine, ours.symbols);
    const inC = all.slice(
      0,
      all.findIndex(({ activation }) => activation.place?.function?.isAssembly ?? true),
    );
    // At the first instruction of an inlined function, GDB has not entered it yet.
    const hidden = inC.length - stop.frames.length;
    const firstReal = inC.findIndex(({ scopes }) => scopes[0].kind !== "inlined");
    const frames = inC.slice(Math.max(Math.min(hidden, firstReal), 0)).map((frame) => ({
      name: frame.scopes[0].name,
      locals: valuesOf(localsOf(frame), frame),
    }));
    const asked = globals.filter(({ name }) =>
      Object.keys(stop.globals).some((key) => key.split("/")[0] === name),
    );
    const pc = stop.pc.toString(16);
    expect({ pc, frames, globals: valuesOf(asked, all[0]) }).toEqual({ ...stop, pc });
    values += [stop.globals, ...stop.frames.map(({ locals }) => locals)].flatMap(Object.keys).length;
    ours.step();
  }
  return { instructions: stops.length, values };
}

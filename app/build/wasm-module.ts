import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "vite";
import { PAGE_BYTES, RECORD_BYTES } from "../machine/core/wasm/layout.ts";
import { cached, filesIn } from "./build-cache.ts";
import { bytesAsCode } from "./bytes-as-code.ts";

const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "threads,simd"],
  ...["--importMemory", "--sharedMemory", "--maximumMemory", "65536"],
  // Keeps the names of functions, for profiles.
  "--debug",
];

/** What is read here of the compiler's view of the program. */
interface Field {
  name: string;
  memoryOffset: number;
  type: object;
}
interface Element {
  name: string;
  internalName: string;
  nextMemoryOffset?: number;
  members?: Map<string, { instance?: Field }>;
}
interface Program {
  instancesByName: Map<string, Element>;
}

interface Compiler {
  main(
    flags: string[],
    host: {
      readFile(name: string): string | null;
      writeFile(name: string, contents: Uint8Array): void;
      listFiles(): string[];
      transforms: { afterInitialize(program: Program): void }[];
    },
  ): Promise<{ error: Error | null; stderr: object }>;
}

type Records = typeof import("virtual:core-wasm").CORE_RECORDS;

/** A function at the top of a file, and the comment before it. */
const FUNCTION = /(\/\*\*(?:(?!\*\/)[\s\S])*\*\/\n)?^((?:export )?function )/gm;

/** From the TypeScript that tsc and the linter accept, to what AssemblyScript wants. */
function translate(source: string, isEntry: boolean): string {
  if (/as u32\)? as [iu]64/.test(source))
    throw new Error("Widen with `unsigned`: the optimiser breaks this cast.");
  const imports = source
    .replace(/(from "\.\/[\w-]+)\.ts"/g, '$1"')
    .replace(/(?<=(import|[{,])\s+)type /g, "");
  if (isEntry) return imports;
  // Inlining specialises a function by its constant arguments, and keeps calls out of the run loop.
  return imports.replace(FUNCTION, (whole, comment = "", head) =>
    comment.includes("@outOfLine") ? whole : `${comment}@inline ${head}`,
  );
}

function recordsOf(program: Program): Records {
  const classes = [...program.instancesByName.values()].filter(
    ({ internalName, nextMemoryOffset }) => internalName.startsWith("records/") && nextMemoryOffset,
  );
  const entries = classes.map(({ name, members, nextMemoryOffset = 0 }) => {
    if (nextMemoryOffset > RECORD_BYTES) throw new Error(`${name} is larger than RECORD_BYTES.`);
    const fields = [...(members?.values() ?? [])].flatMap(({ instance }) => instance ?? []);
    return [name, fields.map((field) => [field.name, `${field.type}`, field.memoryOffset])];
  });
  return Object.fromEntries(entries);
}

async function compile(name: string, folder: string, leastBytes: number): Promise<string> {
  // By a computed name, because the compiler's own types would declare AssemblyScript's globals for the whole app.
  const compiler = "assemblyscript/asc";
  const asc: Compiler = (await import(/* @vite-ignore */ compiler)).default;
  let binary: Uint8Array = new Uint8Array();
  const programs: Program[] = [];
  const flags = [...FLAGS, "--initialMemory", `${Math.ceil(leastBytes / PAGE_BYTES)}`];
  const { error, stderr } = await asc.main(["index.ts", "--outFile", "out.wasm", ...flags], {
    readFile: (path) => {
      if (!path.endsWith(".ts")) return null;
      // AssemblyScript adds the extension itself.
      const file = basename(path).replace(".ts.ts", ".ts");
      return translate(readFileSync(join(folder, file), "utf8"), file === "index.ts");
    },
    writeFile: (_, contents) => {
      binary = contents;
    },
    listFiles: () => [],
    transforms: [{ afterInitialize: (program) => programs.push(program) }],
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);
  const prefix = name.toUpperCase();
  return `export const ${prefix}_WASM = ${bytesAsCode(binary)};\nexport const ${prefix}_RECORDS = ${JSON.stringify(recordsOf(programs[0]))};`;
}

/**
 * Compiles a folder of AssemblyScript to the module virtual:NAME-wasm. See virtual.d.ts. Its memory must have
 * `leastBytes`: an engine makes better code for a fixed address that it knows to be in bounds.
 */
export function wasmModule(name: string, folder: string, leastBytes = 1): Plugin {
  const virtualId = `virtual:${name}-wasm`;
  return {
    name: `${name}-wasm`,
    resolveId: (id) => (id === virtualId ? `\0${virtualId}` : null),
    async load(id): Promise<string | null> {
      if (id !== `\0${virtualId}`) return null;
      const sources = await filesIn(folder);
      for (const path of sources) this.addWatchFile(path);
      return cached(`${name}-wasm`, [...sources, ...(await filesIn(import.meta.dirname))], () =>
        compile(name, folder, leastBytes),
      );
    },
  };
}

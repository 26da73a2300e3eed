import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Plugin } from "vite";
import { WASM_PAGES } from "../machine/cpu/wasm/layout.ts";
import { cached, filesIn } from "./build-cache.ts";
import { bytesAsCode } from "./bytes-as-code.ts";

const ID = "virtual:core-wasm";

const FLAGS = [
  ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort=", "--enable", "threads"],
  ...[
    "--importMemory",
    "--sharedMemory",
    "--initialMemory",
    `${WASM_PAGES}`,
    "--maximumMemory",
    `${WASM_PAGES}`,
  ],
];

/** Larger than any function, so that each export ends as one flat function, specialised by its constants. */
const INLINE_SIZE = 100_000;

interface Compiler {
  main(
    flags: string[],
    host: {
      readFile(name: string): string | null;
      writeFile(name: string, contents: Uint8Array): void;
      listFiles(): string[];
    },
  ): Promise<{ error: Error | null; stderr: object }>;
}

type Optimiser = typeof import("assemblyscript/binaryen").default;

/** By a computed name, because the compiler's own types would declare AssemblyScript's globals for the whole app. */
async function tool<Tool>(name: string): Promise<Tool> {
  return (await import(/* @vite-ignore */ `assemblyscript/${name}`)).default;
}

async function compile(folder: string): Promise<Uint8Array> {
  const [asc, binaryen] = await Promise.all([tool<Compiler>("asc"), tool<Optimiser>("binaryen")]);
  let binary: Uint8Array = new Uint8Array();
  const { error, stderr } = await asc.main(["index.ts", "--outFile", "core.wasm", ...FLAGS], {
    readFile: (name) => {
      if (!name.endsWith(".ts")) return null;
      // AssemblyScript adds the extension itself.
      const path = join(folder, basename(name).replace(".ts.ts", ".ts"));
      return readFileSync(path, "utf8").replace(/(from "\.\/[\w-]+)\.ts"/g, '$1"');
    },
    writeFile: (_, contents) => {
      binary = contents;
    },
    listFiles: () => [],
  });
  if (error) throw new Error(`${error.message}\n${stderr}`);

  const module = binaryen.readBinary(binary);
  module.setFeatures(binaryen.Features.MVP | binaryen.Features.Atomics | binaryen.Features.SignExt);
  binaryen.setAlwaysInlineMaxSize(INLINE_SIZE);
  binaryen.setAllowInliningFunctionsWithLoops(true);
  module.optimize();
  module.optimize();
  return module.emitBinary();
}

/** Compiles the CPU's core from AssemblyScript. See virtual.d.ts. */
export function coreWasm(folder: string): Plugin {
  return {
    name: "core-wasm",
    resolveId: (id) => (id === ID ? `\0${ID}` : null),
    async load(id): Promise<string | null> {
      if (id !== `\0${ID}`) return null;
      const sources = await filesIn(folder);
      for (const path of sources) this.addWatchFile(path);
      const make = async (): Promise<string> =>
        `export const CORE_WASM = ${bytesAsCode(await compile(folder))};`;
      return cached("core-wasm", [...sources, ...(await filesIn(import.meta.dirname))], make);
    },
  };
}

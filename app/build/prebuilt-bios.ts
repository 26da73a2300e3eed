import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Plugin } from "vite";
import { type Assembly, formatDiagnostic } from "../asm/assemble.ts";
import { buildFirmware } from "../firmware/build.ts";
import { cached, filesIn } from "./build-cache.ts";
import { bytesAsCode } from "./bytes-as-code.ts";

const MODULES: Readonly<Record<string, (bios: Assembly) => string>> = {
  "virtual:bios-image": ({ bytes, symbols }) => `
    export const BIOS_IMAGE = new Uint8Array(${bytes.length});
    BIOS_IMAGE.set(${bytesAsCode(bytes.subarray(0, bytes.findLastIndex(Boolean) + 1))});
    export const MISSING_CALL = ${symbols.find(({ name }) => name === "missing_call")?.value};`,
  "virtual:bios-debug-info": ({ symbols, lines }) =>
    `export const BIOS_DEBUG_INFO = JSON.parse(${JSON.stringify(JSON.stringify({ symbols, lines }))});`,
};

/** Assembles the built-in BIOS while the app is built, so that no start has to wait for it. See virtual.d.ts. */
export function prebuiltBios(folder: string): Plugin {
  /** All the code that the config imports, and so the assembler and its tables. */
  let makers: string[] = [];
  return {
    name: "prebuilt-bios",
    configResolved({ configFileDependencies }): void {
      makers = configFileDependencies;
    },
    resolveId: (id) => (id in MODULES ? `\0${id}` : null),
    async load(id): Promise<string | null> {
      const generate = MODULES[id.slice(1)];
      if (!generate) return null;
      const paths = (await filesIn(folder)).filter((path) => path.endsWith(".s"));
      for (const path of paths) this.addWatchFile(path);
      const make = (): string => {
        const sources = paths.map((path) => [`bios/${basename(path)}`, readFileSync(path, "utf8")]);
        const bios = buildFirmware(Object.fromEntries(sources), "bios/bios.s");
        if (!bios.ok) this.error(bios.diagnostics.map(formatDiagnostic).join("\n"));
        return generate(bios);
      };
      return makers.length > 0 ? cached(id.replace("\0virtual:", ""), [...paths, ...makers], make) : make();
    },
  };
}

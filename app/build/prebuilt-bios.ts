import { readFileSync } from "node:fs";
import { basename } from "node:path";
import type { Plugin } from "vite";
import { type Assembly, formatDiagnostic } from "../asm/assemble.ts";
import { buildFirmware } from "../firmware/build.ts";
import { cached, filesIn } from "./build-cache.ts";
import { bytesAsCode } from "./bytes-as-code.ts";

/** The CPU fetches a cache line at a time. */
const LINE_BYTES = 16;

function imageModule({ bytes, base, symbols }: Assembly): string {
  const at = (wanted: string): number => symbols.find(({ name }) => name === wanted)?.value as number;
  const filled = [
    [base, at("header_end")],
    [at("rom_code"), at("rom_code_end")],
    [at("version_text"), at("version_end")],
  ].map(([start, end]) => [(start - base) & -LINE_BYTES, (end - base + LINE_BYTES - 1) & -LINE_BYTES]);
  const layout = {
    filled,
    regionLetter: at("region_letter") - base,
    probes: [at("guarded_start"), at("guarded_end")],
  };
  const parts = filled.map(
    ([start, end]) => `BIOS_IMAGE.set(${bytesAsCode(bytes.subarray(start, end))}, ${start});`,
  );
  return `
    export const BIOS_IMAGE = new Uint8Array(${bytes.length});
    ${parts.join("\n")}
    export const BIOS_LAYOUT = ${JSON.stringify(layout)};
    export const MISSING_CALL = ${at("missing_call")};`;
}

const MODULES: Readonly<Record<string, (bios: Assembly) => string>> = {
  "virtual:bios-image": imageModule,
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

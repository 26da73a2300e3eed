import type { Assembly } from "../asm/assembly.ts";
import { resolvePath } from "../asm/files.ts";
import { assembleGnu } from "../asm/gnu/assemble.ts";
import { IO_SYMBOLS } from "../machine/io-map.ts";

type Sources = Readonly<Record<string, string>>;

/** Drops the "./" that `import.meta.glob` puts before each name. */
export function byFileName(modules: Sources): Sources {
  return Object.fromEntries(Object.entries(modules).map(([path, text]) => [path.slice("./".length), text]));
}

export function buildFirmware(sources: Sources, fileName: string): Assembly {
  return assembleGnu(sources[fileName], {
    fileName,
    readFile: (name, from) => sources[resolvePath(name, from)],
    predefined: IO_SYMBOLS,
  });
}

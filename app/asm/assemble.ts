import type { AssembleOptions, Assembly } from "./assembly.ts";
import { assembleGnu } from "./gnu/assemble.ts";

export * from "./assembly.ts";
export { type Diagnostic, formatDiagnostic } from "./diagnostics.ts";
export { type ReadFile, resolvePath } from "./files.ts";

/** Assembles source into a raw image. Whatever goes wrong is a diagnostic: it never throws. */
export function assemble(source: string, options: AssembleOptions = {}): Assembly {
  return assembleGnu(source, options);
}

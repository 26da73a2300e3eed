import { assembleArmips } from "./armips/assemble.ts";
import type { AssembleOptions, Assembly } from "./assembly.ts";
import { dialectOf } from "./dialects.ts";
import { Files, withPlainLines } from "./files.ts";
import { foreignDialect } from "./foreign-dialects.ts";
import { assembleGnu } from "./gnu/assemble.ts";
import { LIMITS } from "./limits.ts";

export * from "./assembly.ts";
export { type Diagnostic, formatDiagnostic } from "./diagnostics.ts";
export { type ReadFile, resolvePath } from "./files.ts";

/** Assembles GNU as or armips source into a raw image. Whatever goes wrong is a diagnostic: it never throws. */
export function assemble(source: string, options: AssembleOptions = {}): Assembly {
  const files = new Files(options.readFile);
  const main = {
    path: options.fileName ?? "source.s",
    text: withPlainLines(source.slice(0, LIMITS.sourceSize)),
  };
  if ((options.dialect ?? dialectOf(main, files)) === "armips") return assembleArmips(source, options, files);
  const assembly = assembleGnu(source, options, files);
  const foreign = assembly.ok || options.dialect ? undefined : foreignDialect(main);
  return foreign ? { ...assembly, diagnostics: [foreign] } : assembly;
}

import type { AssembleOptions as AssemblerOptions, Assembly } from "../asm/assembly.ts";
import type { Diagnostic } from "../asm/diagnostics.ts";
import { decodeText } from "../formats/text.ts";
import { IO_SYMBOLS } from "../machine/io-map.ts";
import { checkOptions, isBytes, OptionError, ofType, oneOf, whole } from "./option-checks.ts";

export interface AssembleOptions extends Omit<AssemblerOptions, "predefined"> {
  /** What `.include` and `.incbin` can find, by path. `readFile` is asked for the rest. */
  files?: Readonly<Record<string, string | Uint8Array>>;
}

/** Given whole as `cart`, `bios` or `exe`, it brings its symbols and lines along. */
export interface Assembled extends Pick<Assembly, "base" | "outputs"> {
  image: Uint8Array;
  /** The value of each label and constant. */
  symbols: Record<string, number>;
  /** Each is a line that starts with `file:line:column`. */
  warnings: string[];
  fileName: string;
  debugInfo: Pick<Assembly, "symbols" | "lines">;
}

/** Its message has a line for each error, which starts with `file:line:column`. */
export class AssemblyError extends Error {
  override name = "AssemblyError";

  constructor(
    readonly lines: readonly string[],
    readonly errors: readonly Diagnostic[],
  ) {
    super(lines.join("\n"));
  }
}

const CHECKS = {
  base: whole(0, 0xffffffff),
  fileName: ofType("string"),
  dialect: oneOf(["gnu", "armips"]),
  files: ofType("object"),
  readFile: ofType("function"),
  define: ofType("object"),
  equ: ofType("object"),
};

/** Assembles GNU as or armips source, which may use the hardware registers' names. */
export async function assemble(
  source: string | Uint8Array,
  options: AssembleOptions = {},
): Promise<Assembled> {
  if (typeof source !== "string" && !isBytes(source))
    throw new OptionError("assemble takes the source as a string, or as the bytes of its file.");
  const { files = {}, fileName = "source.s", ...rest } = checkOptions("assemble", options, CHECKS);
  const assembler = await import("../asm/assemble.ts");
  const assembly = assembler.assemble(isBytes(source) ? decodeText(source).text : source, {
    ...rest,
    fileName,
    predefined: IO_SYMBOLS,
    readFile: (name, from, as) => {
      const path = [assembler.resolvePath(name, from), name].find((each) => Object.hasOwn(files, each));
      return path === undefined ? rest.readFile?.(name, from, as) : { path, contents: files[path] };
    },
  });
  const { bytes: image, base, outputs, symbols, lines, diagnostics } = assembly;
  if (!assembly.ok) {
    const errors = diagnostics.filter(({ severity }) => severity === "error");
    throw new AssemblyError(errors.map(assembler.formatDiagnostic), errors);
  }
  return {
    image,
    base,
    outputs,
    symbols: Object.fromEntries(symbols.map(({ name, value }) => [name, value])),
    warnings: diagnostics.map(assembler.formatDiagnostic),
    fileName,
    debugInfo: { symbols, lines },
  };
}

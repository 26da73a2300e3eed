/** Prepares the QuickJS engine for the sandbox: it counts its steps, and its imports and exports get their names back. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type Binaryen from "binaryen";

const PACKAGE = "@jitl/quickjs-wasmfile-release-sync";

/** The rest of these facts were read from this version's JavaScript glue, which the sandbox does without. */
const VERSION = "0.32.0";
const STACK_BYTES = 5 * 2 ** 20;
const CONSTRUCTORS = "u";
const IMPORTS: Readonly<Record<string, string>> = {
  e: "environment",
  f: "environment",
  i: "shouldInterrupt",
  k: "grow",
  m: "localTime",
  n: "timeZone",
  p: "now",
};

export interface QuickJsBuild {
  wasm: Uint8Array;
  /** Static data lies below the stack, and the heap above it. */
  stackBottom: number;
  stackTop: number;
}

/**
 * QuickJS asks whether to stop only as it interprets, so one call of a built-in could run for years. Here every
 * loop and function of the engine itself spends fuel, and traps when there is none.
 */
function addFuel(binaryen: typeof Binaryen, module: Binaryen.Module): void {
  const { i32, none } = binaryen;
  module.runPasses(["llvm-memory-copy-fill-lowering", "log-execution"]);
  // Enough for the start function, which runs before the host can give any.
  module.addGlobal("fuel", i32, true, module.i32.const(1e6));
  module.addGlobalExport("fuel", "fuel");
  const fuel = (): number => module.global.get("fuel", i32);
  const spend = module.block(null, [
    module.if(module.i32.eqz(fuel()), module.unreachable()),
    module.global.set("fuel", module.i32.sub(fuel(), module.i32.const(1))),
  ]);
  module.removeFunction("log_execution");
  module.addFunction("log_execution", i32, none, [], spend);
  binaryen.setAlwaysInlineMaxSize(12);
  binaryen.setOneCallerInlineMaxSize(0);
  module.runPasses(["inlining", "simplify-locals", "vacuum", "reorder-locals", "remove-unused-names"]);
}

function nameImports(binaryen: typeof Binaryen, module: Binaryen.Module): void {
  const functions = Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
  for (const { name, base, params, results } of functions) {
    if (base) module.addFunctionImport(name, "a", IMPORTS[base] ?? "refused", params, results);
  }
}

export async function buildQuickJs(): Promise<QuickJsBuild> {
  const { default: binaryen } = await import("binaryen");
  const folder = dirname(createRequire(import.meta.url).resolve(`${PACKAGE}/package.json`));
  const read = (path: string): Buffer => readFileSync(join(folder, path));
  if (JSON.parse(`${read("package.json")}`).version !== VERSION)
    throw new Error(`${import.meta.filename} knows only version ${VERSION} of ${PACKAGE}.`);

  const module = binaryen.readBinary(read("dist/emscripten-module.wasm"));
  const { MutableGlobals, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt } = binaryen.Features;
  module.setFeatures(MutableGlobals | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt);
  const stackPointer = binaryen.getGlobalInfo(module.getGlobalByIndex(0));
  const stackTop = (binaryen.getExpressionInfo(stackPointer.init) as Binaryen.ConstInfo).value as number;
  module.addGlobalExport(stackPointer.name, "stackPointer");
  addFuel(binaryen, module);
  nameImports(binaryen, module);
  const glue = `${read("dist/emscripten-module.browser.mjs")}`;
  const named = [...glue.matchAll(/c\._(\w+)=\s*b\.([\w$]+)/g), ["", "construct", CONSTRUCTORS]];
  for (const [, name, short] of named) {
    module.addFunctionExport(binaryen.getExportInfo(module.getExport(short)).value, name);
  }
  if (!module.validate()) throw new Error("QuickJS did not survive being given fuel.");
  return { wasm: module.emitBinary(), stackBottom: stackTop - STACK_BYTES, stackTop };
}

import { createHash } from "node:crypto";
import { join } from "node:path";
import { build, type Plugin, type Rolldown } from "vite";
import { cached, filesIn } from "./build-cache.ts";
import { bytesAsCode } from "./bytes-as-code.ts";
import { buildQuickJs } from "./quickjs-wasm.ts";

const [ENGINE, DRIVER] = ["virtual:quickjs", "virtual:sandbox-driver"];

async function engineModule(): Promise<string> {
  const { wasm, stackBottom, stackTop } = await buildQuickJs();
  return `export const QUICKJS_WASM = ${bytesAsCode(wasm)};
    export const QUICKJS_DIGEST = "${createHash("sha256").update(wasm).digest("hex").slice(0, 16)}";
    export const STACK_BOTTOM = ${stackBottom}, STACK_TOP = ${stackTop};`;
}

async function driverModule(entry: string): Promise<string> {
  const [{ output }] = (await build({
    configFile: false,
    logLevel: "warn",
    publicDir: false,
    build: { write: false, target: "es2022", lib: { entry, formats: ["es"] } },
  })) as Rolldown.RolldownOutput[];
  // The bundler's comments name paths, which would differ from one build to the next.
  const code = output[0].code.replace(/^\s*\/\/#(end)?region.*\n/gm, "");
  return `export const DRIVER_CODE = ${JSON.stringify(code)};`;
}

/** The engine that runs users' scripts, and our own code that runs in it beside them. See virtual.d.ts. */
export function sandbox(driverFolder: string): Plugin {
  return {
    name: "sandbox",
    resolveId: (id) => (id === ENGINE || id === DRIVER ? `\0${id}` : null),
    async load(id): Promise<string | null> {
      if (id === `\0${ENGINE}`) return cached("quickjs", await filesIn(import.meta.dirname), engineModule);
      if (id !== `\0${DRIVER}`) return null;
      const sources = await filesIn(driverFolder);
      for (const path of sources) this.addWatchFile(path);
      return cached("sandbox-driver", [...sources, ...(await filesIn(import.meta.dirname))], () =>
        driverModule(join(driverFolder, "inside.ts")),
      );
    },
  };
}

/** The way into the sandbox. It brings the engine with it, so import it only when there is a script. */
import { QUICKJS_DIGEST, QUICKJS_WASM } from "virtual:quickjs";
import { DRIVER_CODE } from "virtual:sandbox-driver";
import crc32 from "crc-32";
import type { Outline } from "../driver/outline.ts";
import type { Runner } from "../runner.ts";
import { Sandbox } from "./sandbox.ts";

let engine: Promise<WebAssembly.Module> | undefined;

/** Runs a module's top level, once. Throws a ScriptFault. */
export async function loadScript(code: string): Promise<{ outline: Outline; newRunner(): Runner }> {
  engine ??= WebAssembly.compile(QUICKJS_WASM);
  const module = await engine;
  const build = `${QUICKJS_DIGEST} ${crc32.str(DRIVER_CODE)} ${crc32.str(code)}`;
  const program = { driver: DRIVER_CODE, code, build };
  const script = new Sandbox(module, program).start();
  return { outline: script.outline, newRunner: () => new Sandbox(module, program, script) };
}

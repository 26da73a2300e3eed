import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { type Plugin, transformWithOxc } from "vite";
import { SERVER_HEADERS } from "../cli/headers.ts";

/** The sandbox, the stripper of types and TypeScript's language service, which only a user's device needs. */
const FOR_DEVICES = /^assets\/(load-script|strip-types|ts\.worker)-/;

/** Builds the service worker as a plain script beside the page, with the list of files that it is to keep. */
export function serviceWorker(source: string): Plugin {
  return {
    name: "service-worker",
    apply: (_, { command, isSsrBuild, mode }) => command === "build" && !isSsrBuild && mode !== "bench",
    enforce: "post",
    async generateBundle(_, bundle): Promise<void> {
      // A host reads `_headers`, and need not serve it.
      const asTheyAre = readdirSync(this.environment.config.publicDir).filter((name) => !/^[_.]/.test(name));
      const all = ["", ...asTheyAre, ...Object.keys(bundle).filter((name) => name.startsWith("assets/"))];
      const version = createHash("sha256").update(all.join()).digest("hex").slice(0, 16);
      const { code } = await transformWithOxc(readFileSync(source, "utf8"), source);
      const files = all.filter((name) => !FOR_DEVICES.test(name));
      const forDevices = all.filter((name) => FOR_DEVICES.test(name));
      const app = JSON.stringify({ files, forDevices, version, headers: SERVER_HEADERS });
      this.emitFile({ type: "asset", fileName: "service-worker.js", source: `const APP = ${app};\n${code}` });
    },
  };
}

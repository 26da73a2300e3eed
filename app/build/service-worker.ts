import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { type Plugin, transformWithOxc } from "vite";
import { SERVER_HEADERS } from "../cli/headers.ts";

/** Builds the service worker as a plain script beside the page, with the list of files that it is to keep. */
export function serviceWorker(source: string): Plugin {
  return {
    name: "service-worker",
    apply: (_, { command, isSsrBuild, mode }) => command === "build" && !isSsrBuild && mode !== "bench",
    enforce: "post",
    async generateBundle(_, bundle): Promise<void> {
      // A host reads `_headers`, and need not serve it.
      const asTheyAre = readdirSync(this.environment.config.publicDir).filter((name) => !/^[_.]/.test(name));
      const files = ["", ...asTheyAre, ...Object.keys(bundle).filter((name) => name.startsWith("assets/"))];
      const version = createHash("sha256").update(files.join()).digest("hex").slice(0, 16);
      const { code } = await transformWithOxc(readFileSync(source, "utf8"), source);
      const app = JSON.stringify({ files, version, headers: SERVER_HEADERS });
      this.emitFile({ type: "asset", fileName: "service-worker.js", source: `const APP = ${app};\n${code}` });
    },
  };
}

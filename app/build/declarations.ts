import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, posix } from "node:path";
import type { Plugin } from "vite";

const IMPORT = /\b(?:from |import\()"([^"]+)"/g;

/**
 * Adds the type declarations that `index.d.ts` leads to, and no others. The package has no dependencies, so a
 * public type that needs another package fails the build.
 */
export function declarations(project: string): Plugin {
  return {
    name: "declarations",
    generateBundle(): void {
      const folder = mkdtempSync(join(tmpdir(), "pioscope-types-"));
      try {
        const tsc = join(dirname(createRequire(project).resolve("typescript/package.json")), "bin/tsc");
        // It leaves out a file whose types it cannot name, which matters only if that one is public.
        const { stdout, stderr } = spawnSync(process.execPath, [
          tsc,
          "--project",
          project,
          "--outDir",
          folder,
        ]);
        const reached = new Set(["index"]);
        for (const name of reached) {
          const file = join(folder, `${name}.d.ts`);
          if (!existsSync(file)) this.error(`tsc has not declared app/${name}.ts.\n${stdout}${stderr}`);
          const source = readFileSync(file, "utf8").replace(IMPORT, (found, path: string) => {
            if (!path.startsWith(".")) this.error(`A public type in app/${name}.ts needs "${path}".`);
            reached.add(posix.join(posix.dirname(name), path.replace(/\.ts$/, "")));
            return found.replace(/\.ts"$/, '.js"');
          });
          this.emitFile({ type: "asset", fileName: `types/${name}.d.ts`, source });
        }
      } finally {
        rmSync(folder, { recursive: true });
      }
    },
  };
}

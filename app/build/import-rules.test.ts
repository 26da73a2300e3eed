import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";

const ROOT = join(import.meta.dirname, "../..");
const ABOVE_MACHINE = "script debug worker library . cli ui/kit testing";

/** By folder of app/, the folders that it may not import, and some that it may. "." is index.ts. */
const RULES = {
  machine: [`asm formats firmware ${ABOVE_MACHINE}`, "machine/bus machine/cpu"],
  "machine/bus": ["machine/cpu debug", "machine/core"],
  "machine/cpu/gte": ["machine/bus debug", "machine/core"],
  asm: [`formats firmware ${ABOVE_MACHINE}`, "machine"],
  formats: [`asm firmware ${ABOVE_MACHINE}`, "machine"],
  script: ["debug worker library ui/kit", "machine formats"],
  debug: ["worker library . cli ui/state", "machine asm formats"],
  worker: ["library . cli ui/state", "debug machine"],
  library: ["worker . cli ui/state", "debug script"],
  "cli/run": ["debug library worker ui/kit", ". formats"],
  "ui/shell": ["cli library .", "ui/panels/one ui/state worker"],
  "ui/panels/one": ["ui/panels/two ui/shell cli", "ui/panels/one/part ui/widgets ui/state ui/kit machine"],
  "ui/panels/one/part": ["ui/panels/two ui/shell", "ui/panels/one ui/state"],
  "ui/widgets": ["ui/shell ui/panels/one", "ui/state ui/kit"],
  "ui/state": ["ui/shell ui/panels/one ui/widgets", "ui/kit worker"],
  "ui/kit": ["ui/state ui/widgets machine formats worker", "ui/kit"],
};

const FORMS = {
  value: (path) => `export { it } from "${path}";`,
  type: (path) => `import type { It } from "${path}";\nexport type Other = It;`,
  lazy: (path) => `export const other = import("${path}");`,
};

const folder = mkdtempSync(join(tmpdir(), "pioscope-"));
const expected: string[] = [];
let found: string[];

function plant(file: string, text: string, rule?: string) {
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), text);
  if (rule) expected.push(`${rule} ${file}`);
}

function plantImports(from: string, to: string, rule?: string) {
  const target = to === "." ? "app/index.ts" : `app/${to}/target.ts`;
  plant(target, "export const it = 1;\nexport type It = 1;");
  const path = relative(`app/${from}`, target).replace(/^\w/, "./$&");
  for (const [form, write] of Object.entries(FORMS))
    plant(`app/${from}/${form}-${to.replace(/\W/g, "_")}.ts`, write(path), rule);
}

beforeAll(() => {
  const { vcs: _, ...config } = JSON.parse(readFileSync(join(ROOT, "biome.json"), "utf8"));
  plant("biome.json", JSON.stringify(config));
  for (const [from, [refused, allowed]] of Object.entries(RULES)) {
    for (const to of refused.split(" ")) plantImports(from, to, "noRestrictedImports");
    for (const to of allowed.split(" ")) plantImports(from, to);
  }
  for (const [form, write] of Object.entries(FORMS))
    for (const place of ["ui/state", "machine/chips/gpu"])
      for (const [from, to] of ["ab", "bc", "ca"])
        plant(`app/${place}/${form}-${from}.ts`, write(`./${form}-${to}.ts`), "noImportCycles");

  const only = ["--only=style/noRestrictedImports", "--only=suspicious/noImportCycles"];
  const args = ["lint", ...only, "--reporter=github", "--max-diagnostics=none", "app"];
  const { stdout } = spawnSync(join(ROOT, "node_modules/.bin/biome"), args, {
    cwd: folder,
    encoding: "utf8",
  });
  found = [...stdout.matchAll(/title=lint\/\w+\/(\w+),file=[^,]*?(app\/[^,]+)/g)].map(
    ([, rule, file]) => `${rule} ${file}`,
  );
});
afterAll(() => rmSync(folder, { recursive: true }));

it("the linter refuses each wrong direction and each cycle, for values, types and lazy imports, and no more", () => {
  expect([...new Set(found)].sort()).toEqual(expected.sort());
});

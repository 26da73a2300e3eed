import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { App, expect } from "./support/app.ts";
import { ROOT, Shell, test } from "./support/command.ts";
import { runLibraryExamples } from "./support/library.ts";

/** `npm test` puts this checkout's tools on PATH, and names the checkout in its variables. A user has neither. */
function usersEnvironment(prefix: string) {
  const isFromNpm = /^(INIT_CWD|NODE_PATH|npm_(?!config_)|npm_config_(\w+_)?prefix)/i;
  const kept = Object.entries(process.env).filter(([name]) => !isFromNpm.test(name));
  const folders = (process.env.PATH ?? "").split(delimiter).filter((path) => !path.includes("node_modules"));
  return {
    ...Object.fromEntries(kept),
    PATH: [join(prefix, "bin"), ...folders].join(delimiter),
    npm_config_prefix: prefix,
  };
}

function succeed(shell: Shell, command: string, ...args: string[]) {
  const { status, stdout, stderr } = shell.exec(command, args);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** What git would hand out if all were committed: no node_modules, and no dist. */
function fillAsClone(clone: Shell) {
  const listed = (...kinds: string[]) =>
    succeed(new Shell(ROOT), "git", "ls-files", "-z", ...kinds).split("\0");
  const deleted = listed("--deleted");
  for (const file of listed("--cached", "--others", "--exclude-standard", "--deduplicate"))
    if (file && !deleted.includes(file)) cpSync(join(ROOT, file), join(clone.folder, file));
  const identity = ["-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...identity, "commit", "--no-verify", "-m", "Copy"]])
    succeed(clone, "git", ...args);
}

const SOURCES = {
  "npm pack": (clone: Shell) =>
    join(clone.folder, succeed(clone, "npm", "pack", "--silent", "--prefer-offline").trim()),
  "a git URL": (clone: Shell) => `git+${pathToFileURL(clone.folder)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`installed globally from ${name}, with the clone deleted, it boots and serves`, async ({ page }) => {
    test.setTimeout(300_000);
    // Outside the checkout, whose node_modules Node would find above it.
    const folder = mkdtempSync(join(tmpdir(), "pioscope-"));
    const prefix = join(folder, "prefix");
    const [clone, home] = ["clone", "home"].map(
      (at) => new Shell(join(folder, at), usersEnvironment(prefix)),
    );
    try {
      fillAsClone(clone);
      succeed(home, "npm", "install", "-g", "--no-audit", "--no-fund", "--prefer-offline", source(clone));
      rmSync(clone.folder, { recursive: true });

      const pioscope = join(prefix, "bin/pioscope");
      expect(succeed(home, pioscope, "run", "--until", "PSX>", "--screenshot", "s.png")).toContain("PSX>");
      await page.goto((await home.start(pioscope, ["--port", "0", "--no-open"], /http\S+/)).match);
      await new App(page).expectText("PSX>");
      if (name === "npm pack")
        await runLibraryExamples(home, join(prefix, "lib/node_modules/pioscope"), page);
    } finally {
      home.close();
      rmSync(folder, { recursive: true, force: true });
    }
  });
}

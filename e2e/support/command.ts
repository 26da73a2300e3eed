import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test as base, expect } from "@playwright/test";

export const ROOT = join(import.meta.dirname, "../..");
export const PIOSCOPE = join(ROOT, "dist/cli/pioscope.js");

export function isInstalled(tool: string): boolean {
  return spawnSync(tool, ["--version"]).status === 0;
}

/** It gives a command a terminal. */
export const HAS_SCRIPT = process.platform === "linux" && isInstalled("script");

/** Matches a stderr that is this one line and no more. */
export function oneLine(cause: RegExp) {
  return expect.stringMatching(new RegExp(`^.*${cause.source}.*\n$`));
}

/** A folder in which to run the built command. */
export class Shell {
  private readonly started: ChildProcess[] = [];

  constructor(
    readonly folder: string,
    private readonly env: NodeJS.ProcessEnv = process.env,
  ) {
    mkdirSync(folder, { recursive: true });
  }

  write(name: string, contents: string | Uint8Array): string {
    mkdirSync(dirname(join(this.folder, name)), { recursive: true });
    writeFileSync(join(this.folder, name), contents);
    return name;
  }

  read(name: string): Buffer {
    return readFileSync(join(this.folder, name));
  }

  exec(command: string, args: readonly string[], input = "") {
    return spawnSync(command, args, {
      cwd: this.folder,
      env: this.env,
      encoding: "utf8",
      input,
      timeout: 240_000,
    });
  }

  pioscope(...args: string[]) {
    return this.exec(process.execPath, [PIOSCOPE, ...args]);
  }

  /** A line of bash, in which `pioscope` is the built command. A pipeline fails if any part of it does. */
  bash(line: string) {
    const define = `pioscope() { "${process.execPath}" "${PIOSCOPE}" "$@"; }; export -f pioscope`;
    return this.exec("bash", ["-o", "pipefail", "-c", `${define}; ${line}`]);
  }

  /** It is ended with the test. */
  adopt(child: ChildProcess): void {
    this.started.push(child);
  }

  /** Starts a command that goes on, and gives the first match of `ready` in what it prints. */
  async start(command: string, args: readonly string[], ready: RegExp) {
    const child = spawn(command, args, { cwd: this.folder, env: this.env });
    this.adopt(child);
    const seen = { text: "" };
    const ended = once(child, "close").then(([status]) => status as number);
    const match = await new Promise<string>((resolve, reject) => {
      const hear = (chunk: Buffer) => {
        seen.text += chunk;
        const found = ready.exec(seen.text);
        if (found) resolve(found[0]);
      };
      child.stdout.on("data", hear);
      child.stderr.on("data", hear);
      ended.then(() => reject(new Error(`It ended with: ${seen.text}`)));
    });
    return { child, match, seen, ended };
  }

  close(): void {
    for (const child of this.started) child.kill();
  }
}

export const test = base.extend<{ shell: Shell }>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the names of the fixtures from this pattern
  shell: async ({}, use, info) => {
    const shell = new Shell(info.outputPath());
    await use(shell);
    shell.close();
  },
});

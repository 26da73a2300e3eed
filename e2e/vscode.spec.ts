/** The manual's launch.json, through the debug adapter that VS Code would start. */
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { chmodSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect } from "@playwright/test";
import { PIOSCOPE, ROOT, test } from "./support/command.ts";

const ADAPTER = process.env.CDT_GDB_ADAPTER;

const SOURCE = `struct point { int x, y; } at = { 3, 4 };
int twice(int n) {
  return 2 * n;
}
void _start(void) {
  at.x = twice(at.y);
  for (const char *c = "from the guest\\n"; *c; c++) {
    register int byte asm("a0") = *c;
    asm volatile("li $9, 0x3d; li $10, 0xb0; jalr $10" : "+r"(byte) : : "$2", "$3", "$8", "$9", "$10", "$31");
  }
  for (;;) at.y++;
}
`;

/** The editor's end of the Debug Adapter Protocol. */
class Editor {
  readonly heard = [];
  private sent = 0;

  constructor(private readonly adapter: ChildProcessWithoutNullStreams) {
    let rest = "";
    adapter.stdout.setEncoding("latin1").on("data", (text) => {
      rest += text;
      for (;;) {
        const [head, length] = /^Content-Length: (\d+)\r\n\r\n/.exec(rest) ?? [];
        if (!head || rest.length < head.length + Number(length)) return;
        this.heard.push(JSON.parse(rest.slice(head.length, head.length + Number(length))));
        rest = rest.slice(head.length + Number(length));
      }
    });
  }

  async ask(command: string, details = {}) {
    const seq = ++this.sent;
    const text = JSON.stringify({ seq, type: "request", command, arguments: details });
    this.adapter.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
    const { success, message, body } = await this.take(({ request_seq }) => request_seq === seq);
    expect(success, `${command}: ${message}`).toBe(true);
    return body;
  }

  /** Waits for a stop, and gives its frames. */
  async stack() {
    const { threadId } = (await this.take(({ event }) => event === "stopped")).body;
    return (await this.ask("stackTrace", { threadId })).stackFrames;
  }

  async take(isWanted) {
    await expect.poll(() => this.heard.some(isWanted)).toBe(true);
    return this.heard.splice(this.heard.findIndex(isWanted), 1)[0];
  }
}

test("the manual's launch.json debugs a C program", async ({ shell }) => {
  test.skip(!ADAPTER, "needs cdt-gdb-adapter: set CDT_GDB_ADAPTER");
  const { folder } = shell;
  const flags =
    "-g -march=r3000 -mfp32 -mno-abicalls -fno-pic -G0 -nostdlib -static -Wl,-N,-Ttext=0x80010000";
  shell.write("game.ld", "SECTIONS { .text : { *(.text) } /DISCARD/ : { *(.MIPS.* .reginfo .note*) } }");
  shell.write("game.c", SOURCE);
  const built = shell.exec(
    "mipsel-linux-gnu-gcc",
    `${flags},-e,_start,-T,game.ld game.c -o game.elf`.split(" "),
  );
  expect(built.status, built.stderr).toBe(0);
  shell.write("bin/pioscope", `#!/bin/sh\nexec "${process.execPath}" "${PIOSCOPE}" "$@"\n`);
  chmodSync(join(folder, "bin/pioscope"), 0o755);

  const [, launchJson] = /### VS Code[\s\S]*?```json([^`]*)/.exec(
    readFileSync(join(ROOT, "docs/debugger.md"), "utf8"),
  );
  const [configuration] = JSON.parse(launchJson.replace(/\$\{workspaceFolder\}/g, folder)).configurations;
  const adapter = spawn(process.execPath, [join(ADAPTER, "dist/debugTargetAdapter.js")], {
    env: { ...process.env, PATH: join(folder, "bin") + delimiter + process.env.PATH },
  });
  shell.adopt(adapter);
  const editor = new Editor(adapter);
  const places = (frames) => frames.slice(0, 2).map(({ name, line }) => `${name}:${line}`);
  const value = async (expression, [{ id }]) =>
    (await editor.ask("evaluate", { expression, frameId: id, context: "watch" })).result;

  await editor.ask("initialize", { adapterID: configuration.type, linesStartAt1: true, pathFormat: "path" });
  await editor.ask(configuration.request, configuration);
  await editor.take(({ event }) => event === "initialized");
  await editor.ask("setBreakpoints", {
    source: { path: join(folder, "game.c") },
    breakpoints: [{ line: 3 }],
  });
  await editor.ask("configurationDone");
  let frames = await editor.stack();
  expect(places(frames)).toEqual(["twice:3", "_start:6"]);
  expect(await value("n", frames)).toBe("4");

  await editor.ask("setBreakpoints", { source: { path: join(folder, "game.c") }, breakpoints: [] });
  await editor.ask("stepOut", { threadId: 1 });
  await editor.stack();
  await editor.ask("next", { threadId: 1 });
  frames = await editor.stack();
  expect([places(frames)[0], await value("at.x", frames), await value("twice(21)", frames)]).toEqual([
    "_start:7",
    "8",
    "42",
  ]);

  await editor.ask("continue", { threadId: 1 });
  await expect
    .poll(() => editor.heard.map(({ body }) => body?.output ?? "").join(""))
    .toContain("from the guest");
  await editor.ask("pause", { threadId: 1 });
  expect(places(await editor.stack())[0]).toBe("_start:11");
  await editor.ask("disconnect");
});

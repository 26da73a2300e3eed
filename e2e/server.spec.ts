import { cpSync, rmSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { PIOSCOPE, ROOT, type Shell, test } from "./support/command.ts";

async function served(shell: Shell, command = PIOSCOPE) {
  const { match: url } = await shell.start(
    process.execPath,
    [command, "--port", "0", "--no-open"],
    /http\S+/,
  );
  return url;
}

function statusWith(url: string, headers: Record<string, string>) {
  return new Promise((resolve, reject) =>
    get(url, { headers }, (response) => resolve(response.resume().statusCode)).on("error", reject),
  );
}

test("serve sends the app from the loopback address, with its headers, and nothing else", async ({
  shell,
}) => {
  const url = await served(shell);
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  const { headers } = await fetch(url);
  expect(Object.fromEntries(headers)).toMatchObject({
    "cross-origin-opener-policy": "same-origin",
    "cross-origin-embedder-policy": "require-corp",
    "content-security-policy": expect.stringMatching(
      /^default-src 'none'; script-src 'self' 'wasm-unsafe-eval';/,
    ),
  });
  const statusOf = (path: string) =>
    new Promise((resolve) => get(url, { path }, (response) => resolve(response.resume().statusCode)));
  const outside = ["/../cli/pioscope.js", "/%2e%2e/cli/pioscope.js", "/../../package.json", "/%", "/assets/"];
  expect(await Promise.all(outside.map(statusOf))).toEqual(outside.map(() => 404));
  expect((await fetch(url, { method: "POST" })).status).toBe(405);
  expect(shell.pioscope("serve", "--no-open", "--port", new URL(url).port)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("in use"),
  });
});

test("a backward or malformed Range is refused, and the server serves on", async ({ shell }) => {
  const url = await served(shell);
  for (const range of ["bytes=10-5", "bytes=5-0", "bytes=0-1,9-3", "bytes=a-b", "bytes=-", "bytes=99999999-"])
    expect(await statusWith(url, { range }), range).toBe(416);
  const page = await (await fetch(url)).text();
  for (const [range, status, text] of [
    ["bytes=2-8", 206, "doctype"],
    ["bytes=2-", 206, page.slice(2)],
    ["bytes=-5", 200, page],
    ["bytes=0-0", 200, page],
    ["lines=9-1", 200, page],
  ] as const) {
    const response = await fetch(url, { headers: { range } });
    expect([response.status, await response.text()], range).toEqual([status, text]);
  }
});

test("a Host that is not a loopback name is refused", async ({ shell }) => {
  const url = await served(shell);
  const { port } = new URL(url);
  for (const host of ["example.test", `example.test:${port}`, "localhost.example.test", "127.0.0.1.test"])
    expect(await statusWith(url, { host }), host).toBe(403);
  for (const host of [`localhost:${port}`, "LOCALHOST", "app.localhost", `[::1]:${port}`, "127.0.0.1:1"])
    expect(await statusWith(url, { host }), host).toBe(200);
});

test("a file that has gone since the start costs one request, and not the server", async ({ shell }) => {
  cpSync(join(ROOT, "dist/cli"), join(shell.folder, "cli"), { recursive: true });
  shell.write("package.json", '{ "type": "module" }');
  for (const name of ["index.html", "gone.js"]) shell.write(`web/${name}`, name);
  const url = await served(shell, "cli/pioscope.js");
  rmSync(join(shell.folder, "web/gone.js"));
  await expect(fetch(`${url}gone.js`)).rejects.toThrow();
  expect(await (await fetch(url)).text()).toBe("index.html");
});

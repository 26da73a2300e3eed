import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import { ISOLATION_HEADERS } from "../../app/cli/headers.ts";
import { ROOT, type Shell } from "./command.ts";
import { BASE_URL } from "./server.ts";

const tool = (name: string) => join(ROOT, "node_modules/.bin", name);

/** Strict, with no types but the language's own and the browser's, and with the package's types checked too. */
const TSCONFIG = {
  compilerOptions: { strict: true, module: "nodenext", target: "es2022", types: [], skipLibCheck: false },
  files: ["sample.mts"],
};

const COUNTER = `{
  name: "Counter",
  address: 0x1f802050,
  size: 4,
  width: 8,
  registers: [{ offset: 0, name: "COUNT", fields: [{ name: "value", bits: "7-0" }] }],
  state: { count: 0 },
  read(port, offset) { return port.state.count++; },
  peek(port, offset) { return port.state.count; },
  write(port, offset, value) { port.after(1000, "ring"); },
  event(port, name) { port.irq(true); port.print("rang\\n"); },
}`;

const BEFORE_SAMPLE = `import type { Device } from "pioscope";
const counter: Device<{ count: number }> = ${COUNTER};`;

/** The same device as a module runs in the sandbox, which the package has to find in Node and in a bundle. */
const AFTER_SAMPLE = `
// @ts-expect-error
const misspelt = () => createMachine({ board: "ps2" });
const answer = await psx.run({ until: "PSX>" });
const module = { name: "counter.ts", source: ${JSON.stringify(`export default ${COUNTER}`)} };
const rung = [];
for (const machine of [psx, await createMachine({ devices: [module] })])
  rung.push((await machine.run({ input: "poke.b 1F802050 1\\r", until: "rang" })).tty.Counter);
export const outcome = { stop: report.stop, cycles: answer.cycles, text: answer.tty.duartA, rung };
console.log(JSON.stringify(outcome));`;

/** Runs the examples of the installed manual, as they are written there, in a project that depends on the package. */
export async function runLibraryExamples(project: Shell, installed: string, page: Page): Promise<void> {
  const manual = readFileSync(join(installed, "docs/library.md"), "utf8");
  const block = (language: string, start = "") =>
    manual.match(new RegExp(`\`\`\`${language}\n(${start}.*?)\`\`\``, "s"))?.[1] as string;
  const succeed = (command: string, ...args: string[]) => {
    const { status, stdout, stderr } = project.exec(command, args);
    expect(status, stdout + stderr).toBe(0);
    return stdout;
  };
  mkdirSync(join(project.folder, "node_modules"));
  symlinkSync(installed, join(project.folder, "node_modules/pioscope"));

  await test.step("the cart's test suite passes", () => {
    project.write("cart.s", block("asm"));
    project.write("cart.test.mjs", block("js", "import assert"));
    expect(succeed(process.execPath, "--test", "--test-reporter=tap", "cart.test.mjs")).toMatch(
      /^# pass 4$/m,
    );
  });

  const inNode = await test.step("the sample type-checks, and runs in Node", () => {
    project.write(
      "sample.mts",
      `const source = ${JSON.stringify(block("asm"))};\n${BEFORE_SAMPLE}\n${block("ts")}${AFTER_SAMPLE}`,
    );
    project.write("tsconfig.json", JSON.stringify(TSCONFIG));
    succeed(tool("tsc"));
    const outcome = JSON.parse(succeed(process.execPath, "sample.mjs"));
    expect(outcome).toMatchObject({ stop: "until", text: expect.stringMatching(/help\r\n.+PSX>$/s) });
    expect(outcome.rung).toEqual(["rang\n", "rang\n"]);
    return outcome;
  });

  await test.step("bundled, it gives the same run in a browser", async () => {
    project.write("index.html", '<script type="module" src="./sample.mjs"></script>');
    succeed(tool("vite"), "build", "--base=./", "--minify=false", "--logLevel=error");
    await page.route(`${BASE_URL}bundled/**`, (route) => {
      const path = join(project.folder, "dist", route.request().url().split("/bundled/")[1]);
      return route.fulfill({ path, headers: ISOLATION_HEADERS });
    });
    const logged = page.waitForEvent("console", (message) => message.type() === "log");
    await page.goto(`${BASE_URL}bundled/index.html`);
    expect(JSON.parse((await logged).text())).toEqual(inNode);
  });
}

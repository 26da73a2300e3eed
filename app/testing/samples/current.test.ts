// With WRITE_SAMPLES=1 this also writes the samples of the present format, once, for its release.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { WORK_VERSION } from "../../formats/migrations/chain.ts";
import { TestMachine } from "../test-machine.ts";
import { MOMENTS } from "./moments.ts";
import { OUTPUT_FILE, type Output, SAMPLES } from "./released.ts";
import { openSample, reach, runOn, saveSample } from "./samples.ts";

const made = new Map<string, { file: Uint8Array; output: Output }>();

test.for(Object.entries(MOMENTS))("saved at %s, it runs on as if it had not been", async ([name, moment]) => {
  const psx = new TestMachine();
  const file = await saveSample(psx, reach(psx, moment));
  const reopened = openSample(file);
  const output = runOn(psx);
  expect(runOn(reopened)).toEqual(output);
  expect(reopened.machine.instructions).toBe(psx.machine.instructions);
  expect(output.tty.kernel).toMatch(/PSX> $/);
  made.set(name, { file, output });
});

afterAll(() => {
  if (!process.env.WRITE_SAMPLES || made.size < Object.keys(MOMENTS).length) return;
  const folder = join(SAMPLES, `version-${WORK_VERSION}`);
  // Throws if the folder is there: released samples are never made again.
  mkdirSync(folder);
  for (const [name, { file }] of made) writeFileSync(join(folder, `${name}.pioscope`), file);
  const outputs = Object.fromEntries([...made].map(([name, { output }]) => [name, output]));
  writeFileSync(join(folder, OUTPUT_FILE), `${JSON.stringify(outputs, null, 2)}\n`);
});

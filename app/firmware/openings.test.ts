import { expect, test } from "vitest";
import { Debugger } from "../debug/debugger.ts";
import { complete } from "../debug/history/travel.ts";
import { CPU_HZ } from "../machine/clock.ts";
import { loadFiles } from "../script/load-files.ts";
import { EXAMPLE_DEVICES } from "./example-sources.ts";
import { buildExample, EXAMPLES } from "./examples.ts";
import { findOpeningAccess, OPENINGS } from "./openings.ts";

const debug = new Debugger();

async function open(id: string) {
  const { settings, device } = EXAMPLES.find((example) => example.id === id) ?? {};
  const assembly = buildExample(id);
  const expansion = { cartType: "rom" as const, flash: null, flashChips: null, ...settings };
  const devices = await loadFiles(device ? [{ name: device, source: EXAMPLE_DEVICES[device] }] : null);
  debug.reset({ cart: { name: id, image: assembly.bytes }, devices, expansion });
  let start: number | null = null;
  while (start === null && debug.machine.cycle < CPU_HZ) {
    const from = debug.trace.end;
    debug.run(debug.machine.cycle + 500_000);
    start = findOpeningAccess(OPENINGS[id], assembly, debug.trace, from);
  }
  return start;
}

test.each(EXAMPLES)("$id makes the access that it opens on", async ({ id }) => {
  expect(await open(id)).not.toBeNull();
});

test("the timing example waits just after a word read of EXP1 at read delay 3", async () => {
  const start = (await open("timing")) as number;
  complete(debug.travelToAccess(start));
  const access = debug.trace.get(debug.trace.end - 1);
  expect(access).toMatchObject({ start, device: "exp1", kind: "load", size: 4 });
  expect(access.pc >>> 16).toBe(0x8001);
  expect((access.timing.delaySize >> 4) & 15).toBe(3);
});

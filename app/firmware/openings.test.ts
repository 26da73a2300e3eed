import { expect, test } from "vitest";
import { Debugger } from "../debug/debugger.ts";
import { complete } from "../debug/history/travel.ts";
import { CPU_HZ } from "../machine/clock.ts";
import { buildExample, EXAMPLES } from "./examples.ts";
import { findOpeningAccess, OPENINGS } from "./openings.ts";

const debug = new Debugger();

function open(id: string) {
  const { settings } = EXAMPLES.find((example) => example.id === id) ?? {};
  const assembly = buildExample(id);
  const expansion = { cartType: "rom" as const, flash: null, flashChips: null, ...settings };
  debug.reset({ cart: { name: id, image: assembly.bytes }, expansion });
  let start: number | null = null;
  while (start === null && debug.machine.cycle < CPU_HZ) {
    const from = debug.trace.end;
    debug.run(debug.machine.cycle + 500_000);
    start = findOpeningAccess(OPENINGS[id], assembly, debug.trace, from);
  }
  return start;
}

test.each(EXAMPLES)("$id makes the access that it opens on", ({ id }) => {
  expect(open(id)).not.toBeNull();
});

test("the timing example waits just after a word read of EXP1 at read delay 3", () => {
  const start = open("timing") as number;
  complete(debug.travelToAccess(start));
  const access = debug.trace.get(debug.trace.end - 1);
  expect(access).toMatchObject({ start, device: "exp1", kind: "load", size: 4 });
  expect(access.pc >>> 16).toBe(0x8001);
  expect((access.timing.delaySize >> 4) & 15).toBe(3);
});

import { expect, test } from "vitest";
import { bytesOf, PortBench } from "../../testing/port-bench.ts";

const HALT = 0x1f802066;
const TURBO = 0x1f802067;

function keyed(key: string) {
  const bench = new PortBench();
  for (const [index, byte] of bytesOf(key).entries()) bench.write(0x1f802064 + index, byte);
  return bench;
}

test("the ID is EXP, version 1, and the enable bytes read back", () => {
  const bench = keyed("Ox");
  bench.write(0x1f802060, 0);
  expect([0, 1, 2, 3, 4, 5].map((index) => bench.read(0x1f802060 + index))).toEqual(bytesOf("EXP\x01Ox"));
});

test.each(["", "O", "xN", "NO"])("with the key %j, halt and turbo do nothing", (key) => {
  const bench = keyed(key);
  bench.read(HALT);
  bench.write(TURBO, 7);
  expect([bench.asleep, bench.read(TURBO), bench.port.turbo]).toEqual([false, 0, 0]);
});

test("with ON, a read halts and reports nothing, and a peek does not halt", () => {
  const bench = keyed("ON");
  bench.peek(HALT);
  expect(bench.asleep).toBe(false);
  bench.read(HALT);
  expect([bench.asleep, bench.problems, bench.facts("nocash")["So far"]]).toEqual([true, [], "1 halt"]);
});

test("with ON, the three turbo flags are in force until the key is taken away", () => {
  const bench = keyed("ON");
  bench.write(TURBO, 0x85);
  expect([bench.read(TURBO), bench.port.turbo]).toEqual([0x85, 5]);
  bench.write(0x1f802065, 0);
  expect(bench.port.turbo).toBe(0);
});

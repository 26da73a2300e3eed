import { describe, expect, test } from "vitest";
import { buildExample } from "../../firmware/examples.ts";
import type { TransactionFilter } from "../../machine/bus/transaction-filter.ts";
import { CPU_HZ } from "../../machine/clock.ts";
import { Debugger } from "../debugger.ts";
import { complete } from "./travel.ts";

const setup = { cart: { name: "cart", image: buildExample("post-boot").bytes } };
const at = (address: number) => ({ range: { first: address, last: address } });

/** Where bus steps stop, which hear each transaction and do not read the trace. */
function stepForward(debug: Debugger, filters: TransactionFilter[], count: number) {
  const cycles: number[] = [];
  while (cycles.length < count) {
    debug.setGoal({ kind: "transaction", filters });
    expect(debug.run(debug.machine.cycle + CPU_HZ)).toEqual({ reason: "goal" });
    cycles.push(debug.machine.cycle);
  }
  return cycles;
}

const TARGETS: [string, TransactionFilter[], number][] = [
  ["any device", [{}], 30],
  ["EXP1", [{ devices: ["exp1"] }], 30],
  ["POST, whose stores wait in the queue", [at(0x1f802041)], 6],
  ["a register that is polled", [at(0x1f802021)], 30],
  ["either of two registers", [at(0x1f802041), at(0x1f802022)], 8],
];

describe.each([
  ["that holds the whole run", undefined],
  ["that has lost most of the run", 256],
])("with a trace %s", (_, traceCapacity) => {
  const debug = new Debugger({}, { traceCapacity });

  test.each(TARGETS)("going back to %s stops where going forward did", (_, filters, count) => {
    debug.reset(setup);
    const forward = stepForward(debug, filters, count);
    const back: number[] = [];
    while (complete(debug.previousAccess(filters)).reason === "goal") back.push(debug.machine.cycle);
    expect(back.toReversed()).toEqual(forward.slice(0, -1));
    expect(debug.machine.cycle).toBe(forward[0]);
    expect(stepForward(debug, filters, 1)).toEqual([forward[1]]);
  });

  test("the cart's last fetch is found from the prompt, long after", () => {
    debug.reset(setup);
    debug.run(CPU_HZ);
    expect(complete(debug.previousAccess([{ devices: ["exp1"], kinds: ["fetch"] }]))).toEqual({
      reason: "goal",
    });
    const message = buildExample("post-boot").symbols.find(({ name }) => name === "message");
    // The hook's last instruction lies just before its text.
    expect(debug.trace.addressOf(debug.trace.end - 1) >> 4).toBe(((message?.value ?? 0) - 4) >> 4);
  });

  test("a device that was never used leaves the machine where it was", () => {
    debug.reset(setup);
    debug.run(500_000);
    const { cycle } = debug.machine;
    expect(complete(debug.previousAccess([{ devices: ["exp3"] }]))).toEqual({ reason: "no-access" });
    expect(debug.machine.cycle).toBe(cycle);
  });
});

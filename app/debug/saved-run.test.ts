import { describe, expect, test } from "vitest";
import { readWorkspace } from "../formats/workspace.ts";
import { Core } from "../machine/core/core.ts";
import { MOMENTS } from "../testing/samples/moments.ts";
import { RELEASED_SAMPLES } from "../testing/samples/released.ts";
import { reach, runOn, setupFor } from "../testing/samples/samples.ts";
import { stateOf } from "../testing/state-digest.ts";
import { TestMachine } from "../testing/test-machine.ts";
import { BOUNDS } from "./impossible-state.ts";
import { Recording } from "./recording.ts";
import { loadRun, saveRun, tryRun } from "./saved-run.ts";

const scratch = new Core(1);
const recordingOf = (setup) => new Recording({ devices: [], ...setup }, scratch);

/** Each number in a tree of state, as its path, its holder and its key there. */
function* numbersIn(tree, path = ""): Generator<[string, object, string]> {
  for (const [key, value] of Object.entries(tree)) {
    if (typeof value === "number") yield [path + key, tree, key];
    else if (value instanceof Object && (!ArrayBuffer.isView(value) || value instanceof Float64Array))
      yield* numbersIn(value, `${path}${key}.`);
  }
}

describe("a released sample, in a machine that has changed shape since,", () => {
  const { bytes, output } = RELEASED_SAMPLES.find(({ name }) => name === "version-1/stores-of-each-kind");
  const { records, moment } = readWorkspace(bytes);

  test("gives a new field and a new part their reset values, and drops what is gone", () => {
    const recording = recordingOf(setupFor(records, moment));
    const { parts } = recording;
    Object.assign(parts.duart.state.a.registers, { added: 7 });
    parts.newChip = { state: { latch: 0xff, ram: Uint8Array.of(1, 2) } };
    delete parts.redux.state.lastMessage;
    delete parts.post3;
    loadRun(recording, moment.run);
    expect(parts.duart.state.a.registers).toMatchObject({ added: 7, mr1: 0x13 });
    expect(parts.newChip.state).toEqual({ latch: 0xff, ram: Uint8Array.of(1, 2) });
    expect(parts.redux.state).not.toHaveProperty("lastMessage");
    recording.run(recording.machine.cycle + 3_000_000);
    expect(recording.logs.tty.duartA.text()).toBe(output.tty.duartA);
  });

  test("runs a new task after the saved moment, and not before it", () => {
    const recording = recordingOf(setupFor(records, moment));
    const { scheduler } = recording.machine;
    const ran = [];
    scheduler.task("refresh", () => ran.push(scheduler.now)).at(100);
    loadRun(recording, moment.run);
    const { now } = scheduler;
    recording.run(now + 1000);
    expect(ran).toEqual([now + 100]);
  });

  test("starts a new log empty", () => {
    const run = structuredClone(moment.run);
    delete run.logs.signalLog;
    delete run.parts.signalLog;
    const psx = new TestMachine();
    psx.reset(setupFor(records, moment), run);
    expect(psx.logs.signals.since(0)).toEqual([]);
    expect(runOn(psx)).toEqual(output);
  });
});

describe("an impossible state", () => {
  const psx = new TestMachine();
  reach(psx, MOMENTS["flash-datel-mid-page"]);
  const saved = saveRun(psx.recording);
  const before = stateOf(psx);

  test("is refused by the name of its number, whichever that is", () => {
    const recording = recordingOf(psx.setup);
    const unnamed = [];
    for (const [path, holder, key] of numbersIn(saved.parts)) {
      const kept = holder[key];
      // What the CPU never waits for may lie any way ahead.
      const mayBeFar = /^(scheduler\.tasks|spu\.|gpu\.)/.test(path);
      for (const value of mayBeFar
        ? [Number.NaN, -1e18]
        : [Number.NaN, -1e18, 1e18, Number.POSITIVE_INFINITY]) {
        if (value === kept) continue;
        holder[key] = value;
        try {
          loadRun(recording, saved);
          unnamed.push(`${path} = ${value}`);
        } catch ({ message }) {
          if (!message.includes(`${path} is ${value}`)) unnamed.push(message);
        }
      }
      holder[key] = kept;
    }
    expect(unnamed).toEqual([]);
  });

  test("is refused by the name of a task that would hold the clock still", () => {
    const recording = recordingOf(psx.setup);
    const stuck = recording.machine.scheduler.task("stuck", () => stuck.after(0));
    stuck.at(5);
    expect(() => tryRun(recording, saved)).toThrow("the task stuck never gets past cycle");
  });

  test("has no bounds that a renamed field has left behind", () => {
    const paths = [...numbersIn(saved.parts)].map(([path]) => path);
    expect(BOUNDS.filter(([pattern]) => !paths.some((path) => pattern.test(path)))).toEqual([]);
  });

  test.for([
    [/memory.ram has an impossible length: 16/, ({ parts }) => (parts.memory.ram = new Uint8Array(16))],
    [/flash1.bytes is damaged/, ({ parts }) => (parts.flash1.bytes = "text")],
    [/duart is damaged/, ({ parts }) => (parts.duart = null)],
    [/duart.a.receiver is damaged/, ({ parts }) => (parts.duart.a.receiver = null)],
    [/cannot run/, ({ parts }) => parts.problemLog.counts.push(1)],
    [/joy.fifoCount is 100/, ({ parts }) => (parts.joy.fifoCount = 100)],
    [/scheduler.tasks.[\w.]+ is \d+, which is impossible/, ({ parts }) => (parts.scheduler.now = 1e15)],
    [/duartALog is damaged/, ({ logs }) => (logs.duartALog = { length: 1e12 })],
    [/postLog is damaged/, ({ logs }) => (logs.postLog = [null])],
    [/kernelLog has an impossible length/, ({ parts }) => (parts.kernelLog.end = 1)],
  ] as const)("leaves the machine as it was: %s", ([cause, spoil]) => {
    const run = structuredClone(saved);
    spoil(run);
    expect(() => psx.reset({}, run)).toThrow(cause);
    expect(stateOf(psx)).toEqual(before);
  });
});

import { BIOS_IMAGE } from "virtual:bios-image";
import { saveRun } from "../../debug/saved-run.ts";
import { type Setup, withWrittenMedia } from "../../debug/setup.ts";
import { type Records, setupOf, setupRecords, withoutAbsent } from "../../formats/work.ts";
import { readWorkspace, type Moment as SavedMoment, writeWorkspace } from "../../formats/workspace.ts";
import { TTY_CHANNELS } from "../../machine/channels.ts";
import { build, TestMachine } from "../test-machine.ts";
import { sampleCart } from "./guest.ts";
import type { Moment } from "./moments.ts";
import type { Output } from "./released.ts";

/** Every sample has fallen silent at the prompt by then. */
const RUN_ON_SECONDS = 0.2;
/** About three and a half characters at the monitor's 38,400 baud. */
const TYPING_CYCLES = 31_000;

/** Leaves the machine at the moment, and gives its cart's source. */
export function reach(psx: TestMachine, { routine, from, setup, cycle, typed }: Moment) {
  const source = sampleCart(routine, from ?? "ram");
  const { bytes: image, symbols } = build(source);
  psx.reset({ cart: { name: "sample.rom", image }, ...setup });
  if (cycle) psx.run(cycle);
  else if (typed) {
    psx.runUntil("PSX> ").runFor(0.01);
    psx.type(typed).run(psx.machine.cycle + TYPING_CYCLES);
  } else {
    const address = (symbols.find(({ name }) => name === "moment")?.value as number) >>> 0;
    for (const call of [1, 2]) {
      if (call === 2) psx.runUntil("Result");
      psx.setGoal({ kind: "address", address });
      if (psx.runFor(1)?.reason !== "goal") throw new Error(`Call ${call} did not reach the moment`);
    }
  }
  return source;
}

/** The workspace file that the page would save now. */
export function saveSample(psx: TestMachine, source: string) {
  const records = {
    "source:sample.s": source,
    "breakpoint:a": {
      id: "a",
      trigger: { kind: "watch", at: "801E0000", length: 4, on: "write" },
      enabled: true,
    },
    ...withoutAbsent(
      setupRecords({ ...withWrittenMedia(psx.setup, psx.machine), disc: null, devices: null }),
    ),
    watches: ["v0"],
    editor: { main: "sample.s", open: "sample.s" },
    preferences: { theme: "system", pace: "real-time" },
    layouts: { current: "Boot", arranged: {} },
  };
  const leftOut = { bios: null, disc: null };
  return writeWorkspace({ records, leftOut, builtInBios: BIOS_IMAGE, run: saveRun(psx.recording) });
}

export function setupFor(records: Records, { builtInBios }: SavedMoment): Setup {
  return {
    ...setupOf(records),
    bios: { name: "built-in", image: builtInBios as Uint8Array },
    disc: null,
    devices: [],
  };
}

/** A machine that stands where the workspace was saved. */
export function openSample(file: Uint8Array) {
  const { records, moment, bad } = readWorkspace(file);
  if (!moment) throw new Error(bad.map(({ key, cause }) => `${key}: ${cause}`).join("\n"));
  const psx = new TestMachine();
  psx.reset(setupFor(records, moment), moment.run);
  return psx;
}

/** Runs on, and gives all that has been printed and posted since reset. */
export function runOn(psx: TestMachine): Output {
  psx.runFor(RUN_ON_SECONDS);
  const printed = TTY_CHANNELS.map((channel) => [channel, psx.text(channel)]);
  return { tty: Object.fromEntries(printed.filter(([, text]) => text)), post: psx.postCodes };
}

import { expect, test } from "vitest";
import { USUAL_CONTROL_VALUES } from "../../../machine/bus/control-registers.ts";
import { busTiming } from "../../../machine/bus/timing.ts";
import { sampleAccess } from "../../../machine/bus/waveform.ts";
import { noteControlEdit, useTimingEdit } from "../../state/capture/timing-edit.ts";
import { compareEdit, extraCycles } from "./comparison.ts";

const before = { ...USUAL_CONTROL_VALUES, EXP1_DELAY: 0x0013243f, COM_DELAY: 0x1125 };
const read = { ...sampleAccess(busTiming(0x0013243f, 0x1125), "read", 2), address: 0x1f000010 };
const compare = (changes, access = read) => compareEdit({ before, after: { ...before, ...changes } }, access);
const lines = ({ changes }) => changes.map(({ title, before, after }) => `${title} ${before} ${after}`);

test("a longer read delay stretches each strobe of the access at the cursor", () => {
  const found = compare({ EXP1_DELAY: 0x0013249f });
  expect(found).toMatchObject({
    isCaptured: true,
    registers: ["EXP1_DELAY"],
    after: { address: 0x1f000010 },
  });
  expect(lines(found)).toEqual([
    "/RD low 4 10",
    "/CS low 12.5 24.5",
    "on the bus 13 25",
    "cost, in a loop 13 25",
  ]);
  expect(extraCycles(found.after, found.before)).toMatchObject([
    { from: 5, to: 11 },
    { from: 17, to: 23 },
  ]);
  expect(extraCycles(found.before, found.after)).toEqual([]);
});

test("an edit that leaves that access alone is shown on one that it changes, if there is any", () => {
  expect(compare({ EXP1_DELAY: 0x00132433 })).toMatchObject({ isCaptured: false, before: { kind: "store" } });
  expect(compare({ EXP2_DELAY: 0x00070737 }).before).toMatchObject({ device: "exp2", kind: "load" });
  expect(compare({ EXP1_DELAY: 0x2013243f }, null).before.kind).toBe("dmaRead");
  expect(compare({ EXP1_DELAY: 0x0014243f })).toBeNull();
});

test("edits in a row are held against the first setting, until the guest sets another", () => {
  const at = (EXP1_DELAY) => ({ ...before, EXP1_DELAY });
  noteControlEdit(at(1), at(2));
  noteControlEdit(at(2), at(3));
  expect(useTimingEdit.getState().made).toEqual({ before: at(1), after: at(3) });
  noteControlEdit(at(7), at(8));
  expect(useTimingEdit.getState().made).toEqual({ before: at(7), after: at(8) });
});

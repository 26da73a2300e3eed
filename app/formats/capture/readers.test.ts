import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { drop, SESSION_METADATA, sampleSession, utf8 } from "../../testing/sample-files.ts";
import { FormatError } from "../format-error.ts";
import { readSigrok } from "./read-sigrok.ts";
import { readVcd } from "./read-vcd.ts";

const HEAD = "$timescale 10ns $end\n$var wire 1 ! RD $end\n$enddefinitions $end\n";
const SIMULATED = `$date today $end $timescale
  100 ps
$end
$scope module top $end $var wire 1 # cs $end $var reg 3 $ a [2:0] $end $var real 64 r volts $end
$scope module rom $end $var wire 1 # cs $end $var wire 2 up d[0:1] $end $upscope $end $upscope $end
$enddefinitions $end
#100 $dumpvars 1# bx $ r3.3 r $end
#400 0# b10 $ $comment #1 0! $end
#1000 1# 0# B1 up
#1300 z# #2000`;

const changes = ({ wires }) =>
  Object.fromEntries(
    wires.map(({ name, times, levels }) => [
      name,
      [...times].map((ns, i) => `${"01x"[levels[i]]}@${ns}`).join(" "),
    ]),
  );
const refusal = (bytes) => drop({ x: bytes }).errors.join();

describe("a VCD", () => {
  test("gives each bit of a vector a wire, in ns", () => {
    const { items, notes } = drop({ "sim.vcd": utf8(SIMULATED.replaceAll("\n", "\r\n")) });
    expect(items).toMatchObject([{ kind: "capture", capture: { startNs: 10, endNs: 200, stepNs: 30 } }]);
    expect(changes(items[0].capture)).toEqual({
      cs: "1@10 0@40 x@130",
      "rom.cs": "1@10 0@40 x@130",
      "a[0]": "x@10 0@40",
      "a[1]": "x@10 1@40",
      "a[2]": "x@10 0@40",
      "d[1]": "x@10 1@100",
      "d[0]": "x@10 0@100",
    });
    expect(notes.join()).toContain("Left out what is no logic level: 1");
  });

  test("from sigrok has its sample rate in a comment", () => {
    const text = `META samplerate: 1\n$comment\n Acquisition with 8/8 channels at 24 MHz\n$end\n${HEAD}#0 1!\n#7 0!`;
    expect(drop({ x: utf8(text) }).items[0].capture.stepNs).toBeCloseTo(41.667);
  });

  test.each([
    [`${HEAD}#5 1!\n#4 0!`, 'Line 5 of this VCD goes back in time from #5 to "#4".'],
    [`${HEAD}#5 1?`, 'Line 4 of this VCD sets the wire "?", which no $var declares.'],
    [`${HEAD}#5 1`, "Line 4 of this VCD has a value for no wire, so the file may be cut short."],
    [`${HEAD}#5.5 1!`, 'has the time "#5.5"'],
    [`${HEAD}#5 b2 !`, 'has the value "2", which is not binary'],
    [`${HEAD}#5 oops`, 'has "oops", which is neither a time nor a value'],
    [HEAD, "holds no samples"],
    [HEAD.slice(0, 38), 'Line 2 of this VCD begins a "$var" that has no $end'],
    [HEAD.slice(0, 43), "has no $enddefinitions"],
    [`${HEAD.slice(21)}#0 1!`, "does not say what its times mean"],
    [HEAD.replace("10ns", "1 hour"), 'has the timescale "1 hour"'],
    [HEAD.replace("wire 1", "wire 99999999999"), "more wires than the limit of 1024"],
  ])("is refused by its cause: %#", (text, cause) => expect(refusal(utf8(text))).toContain(cause));

  test("that multiplies its work through a wide vector is stopped at the limit", () => {
    const flips = Array.from({ length: 4200 }, (_, i) => `#${i} b${i % 2 ? "x" : "0"} !`).join("\n");
    expect(() => readVcd(HEAD.replace("wire 1", "wire 1000") + flips)).toThrow("limit of 4,000,000");
    const repeats = `#0 b0 !\n#1\n${"b0 !\n".repeat(64_000)}`;
    expect(() => readVcd(HEAD.replace("wire 1", "wire 1000") + repeats)).toThrow("limit of 64,000,000");
  });
});

describe("a sigrok session", () => {
  const withMetadata = (from, to) => sampleSession({ metadata: utf8(SESSION_METADATA.replace(from, to)) });

  test("gives the channels that have names", () => {
    const [{ capture, format }] = drop({ "a.sr": sampleSession() }).items;
    expect([format, capture.stepNs, capture.endNs]).toEqual(["sigrok session", 40, 160]);
    expect(changes(capture)).toEqual({ "/CS": "1@0 0@40 1@120", "/RD": "1@0 0@80 1@120" });
  });

  test.each([
    [sampleSession({ version: utf8("3") }), 'is of version "3"'],
    [sampleSession({ "logic-1-1": null }), "part 1 of its samples is missing"],
    [sampleSession({ "logic-1-2": null }), "its last sample is cut short"],
    [sampleSession({ "logic-1-1": null, "logic-1-2": null }), "holds no samples"],
    [withMetadata("25 MHz", "0 Hz"), "does not say its sample rate"],
    [withMetadata("unitsize=2", "unitsize=0"), "its unitsize is not a number from 1 to 128"],
    [withMetadata("capturefile=logic-1", ""), "has no logic channel"],
    [sampleSession().subarray(0, 200), "damaged or cut short"],
  ])("is refused by its cause: %#", (bytes, cause) => expect(refusal(bytes)).toContain(cause));
});

/** Whole words are swapped, since a damaged byte seldom gets past a CRC or a keyword. */
function reworded(text, separator) {
  const words = text.split(separator);
  const odd = fc.constantFrom(
    "",
    "-1",
    "0",
    "1e99",
    "#99999999999999999999",
    "$end",
    "$var",
    "b",
    "[9:-9]",
    "=",
    "__proto__",
  );
  const edits = fc.array(fc.tuple(fc.nat(words.length - 1), fc.oneof(odd, fc.constantFrom(...words))), {
    minLength: 1,
    maxLength: 4,
  });
  return edits.map((each) => each.reduce((list, [at, word]) => list.with(at, word), words).join(""));
}

test.each([
  ["a VCD", reworded(SIMULATED, /(\s+)/), (text) => readVcd(text)],
  [
    "a session's metadata",
    reworded(SESSION_METADATA, /([=\n])/),
    (text) => readSigrok(sampleSession({ metadata: utf8(text) }), { notes: [], warnings: [] }),
  ],
])("%s with words changed is refused, or read as a sound capture", (_, texts, read) => {
  let sound = 0;
  const property = fc.property(texts, (text) => {
    try {
      const { wires, startNs, endNs, stepNs } = read(text);
      expect(stepNs > 0 && Number.isFinite(stepNs + endNs)).toBe(true);
      for (const { times, levels } of wires) {
        expect([times[0], times.length]).toEqual([startNs, levels.length]);
        expect(
          times.every(
            (ns, i) => ns <= endNs && (i === 0 || (ns > times[i - 1] && levels[i] !== levels[i - 1])),
          ),
        ).toBe(true);
      }
      sound++;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
    }
  });
  fc.assert(property, { seed: 1994, numRuns: 400 });
  expect(sound).toBeGreaterThan(20);
});

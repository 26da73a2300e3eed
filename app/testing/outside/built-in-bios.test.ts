/** Other people's carts that lean on the BIOS, and our kernel beside OpenBIOS's. */
import { describe, expect, test } from "vitest";
import { assemble } from "../../asm/assemble.ts";
import { openDiscImage } from "../../formats/disc.ts";
import { formattedMemoryCard } from "../../machine/chips/memory-card.ts";
import { FRAGMENTED_FILE, START_CARDS } from "../card-guest.ts";
import { buildBootableIso, buildIso } from "../disc-image.ts";
import { FirmwareBench } from "../firmware-bench.ts";
import { TestMachine } from "../test-machine.ts";
import { BIOSES, openBios } from "./bioses.ts";
import { GREETING, greeterExe } from "./greeter.ts";
import { outside } from "./outside-files.ts";

describe.for(BIOSES)("PSn00bSDK's cartrom example on $name", ({ setup }) => {
  test.for([
    ["SYSTEM.CNF", () => buildBootableIso(greeterExe())],
    ["PSX.EXE", () => buildIso({ "PSX.EXE": greeterExe() })],
  ])("boots a disc by its %s", ([, image], context) => {
    const files = outside.within(context, "cartrom", /\.(s|inc)$/);
    const { bytes } = assemble(files.get("rom.s").toString(), { readFile: (name) => files.get(name) });
    const disc = { name: "test.iso", disc: openDiscImage(image()) };
    const machine = new TestMachine({ ...setup(context), cart: { name: "cartrom", image: bytes }, disc });
    expect(machine.runUntil(GREETING, 20).text("kernel")).toMatch(/CARTROM Bootstrap.*Boot!/s);
    // Its post-boot record has the ID, and an entry of 0.
    expect(machine.problemCodes).toEqual(["entry-outside-image"]);
  });
});

test.for(["PIOLOAD.ROM", "SIOLOAD.ROM"])("%s is told that it needs Sony's BIOS", (name, context) => {
  const machine = new TestMachine({ cart: outside.read(context, name), expansion: { cartType: "xplorer" } });
  expect(machine.runFor(1)).toEqual({
    reason: "crash",
    explanation: expect.stringContaining("jumps to BFC00420h"),
  });
  expect(machine.problemCodes).toEqual(["needs-own-bios"]);
});

test("tonyhax is told first of all that it needs Sony's BIOS", (context) => {
  const machine = new TestMachine({ program: outside.program(context, "tonyhax.exe") });
  machine.runFor(0.2);
  expect(machine.problemCodes[0]).toBe("needs-own-bios");
});

// Not the same data: a write by OpenBIOS runs on into the next block of the card, where psx-spx has the file's next.
test("the memory-card calls return what OpenBIOS's do, and leave the same directory", (context) => {
  const memoryCard = { name: "card", image: formattedMemoryCard() };
  const [ours, theirs] = [{}, openBios(context)].map((bios) => {
    const bench = new FirmwareBench()
      .start(START_CARDS + FRAGMENTED_FILE, "", { ...bios, memoryCard })
      .toEnd(30);
    const card = Buffer.from(bench.machine.chips.memoryCardContents());
    return [bench.results, card.toString("hex", 128, 16 * 128).match(/.{64}/g)];
  });
  expect(ours).toEqual(theirs);
});

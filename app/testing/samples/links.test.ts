// With WRITE_SAMPLES=1 this writes the present version's link, if it is missing. None is ever made again.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { assemble } from "../../asm/assemble.ts";
import { Debugger } from "../../debug/debugger.ts";
import { WORK_VERSION } from "../../formats/migrations/chain.ts";
import { readLink, writeLink } from "../../formats/share-link.ts";
import { DEFAULT_MACHINE, recordsOf, setupOf } from "../../formats/work.ts";
import { CPU_HZ } from "../../machine/clock.ts";
import { loadFiles } from "../../script/load-files.ts";
import { SAMPLES } from "./released.ts";

const FOLDER = join(SAMPLES, "links");
const DEVICE = "export default { name: 'Answer', address: 0x1f802050, size: 1, read: () => 0x5a };\n";
const SOURCE = `.set noreorder
.word hook
.ascii "Licensed by Sony Computer Entertainment Inc."
.balign 0x100
hook: lui $t0, 0xbf80
lbu $t1, 0x2050($t0)
jr $ra
sb $t1, 0x2041($t0)
`;

const present = join(FOLDER, `version-${WORK_VERSION}.txt`);
if (process.env.WRITE_SAMPLES && !existsSync(present)) {
  const { bytes, symbols, lines } = assemble(SOURCE, { fileName: "cart.s" });
  const records = {
    "source:cart.s": SOURCE,
    "source:answer.js": DEVICE,
    "breakpoint:a": { id: "a", trigger: { kind: "line", file: "cart.s", line: 6 }, enabled: true },
    watches: ["t1"],
    editor: { main: "cart.s", open: "cart.s" },
    cart: { name: "cart.rom", image: bytes, debugInfo: { symbols, lines } },
    devices: [{ name: "answer.js", source: DEVICE }],
    machine: {
      ...DEFAULT_MACHINE,
      video: "pal",
      expansion: { ...DEFAULT_MACHINE.expansion, cartType: "datel" },
    },
  };
  writeFileSync(present, `${await writeLink(records, ["memoryCard"])}\n`);
}

test("the present version has a sample link", () => {
  expect(existsSync(present)).toBe(true);
});

test.each(readdirSync(FOLDER))("the link of %s opens whole, and runs", async (name) => {
  const { records, leftBehind, bad } = readLink(readFileSync(join(FOLDER, name), "utf8"));
  expect([bad, leftBehind]).toEqual([[], ["memoryCard"]]);
  expect(records).toMatchObject({
    "source:cart.s": SOURCE,
    watches: ["t1"],
    editor: { main: "cart.s" },
    machine: { video: "pal", expansion: { cartType: "datel" } },
  });
  const { devices, disc: _disc, ...setup } = setupOf(records);
  const debug = new Debugger({ ...setup, devices: await loadFiles(devices) });
  debug.setBreakpoints(recordsOf(records, "breakpoint").map(([, breakpoint]) => breakpoint));
  expect(debug.run(CPU_HZ)).toMatchObject({ reason: "breakpoint" });
  expect(debug.machine.pc).toBe(0x1f000104);
  debug.run(debug.machine.cycle + 100_000);
  expect(debug.logs.posts.since(0).map(({ value }) => value)).toContain(0x5a);
});

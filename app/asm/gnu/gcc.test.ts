import { spawnSync } from "node:child_process";
import { beforeEach, expect, test } from "vitest";
import { caseText } from "../../testing/case-files.ts";
import { withGnuTools } from "../../testing/gnu-tools.ts";
import { TestMachine } from "../../testing/test-machine.ts";
import { assemble, formatDiagnostic } from "../assemble.ts";

const FOR_THE_CONSOLE = "-march=r3000 -mfp32 -mno-abicalls -fno-pic -ffreestanding";

const gnu = withGnuTools();
const hasGcc = spawnSync("mipsel-linux-gnu-gcc", ["--version"]).status === 0;
beforeEach(({ skip }) => skip(!hasGcc, "Debian's gcc-mipsel-linux-gnu is not installed"));

const compile = (name, flags) => gnu.run("gcc", `${flags} -S a.c -o -`, { "a.c": caseText(name) });

function assembled(source) {
  const assembly = assemble(source);
  expect(assembly.diagnostics.map(formatDiagnostic)).toEqual([]);
  return assembly;
}

test.for(["-G0", "-G0 -g", "-G8 -DUSE_GP", "-G8 -DUSE_GP -g"])("a cart compiled with %s runs", (flags) => {
  const { bytes } = assembled(compile("gcc-output.c", `${FOR_THE_CONSOLE} -O1 ${flags}`));
  const psx = new TestMachine({ cart: { name: "cart.rom", image: bytes } });
  psx.run(100_000);
  expect(psx.postCodes.slice(0, 2)).toEqual([0x0f, 0x5a]);
});

test.for([
  "-O0 -G0 -g",
  "-O2 -G8 -g",
  "-O2 -G8 -g3 -gdwarf-4",
  "-O1 -G8 -gdwarf-2 -fno-dwarf2-cfi-asm",
  "-Os -G32 -g -ffunction-sections -fdata-sections",
])("%s gives the bytes of GNU as and ld", (flags) => {
  const source = compile("mixed-data.c", `${FOR_THE_CONSOLE} -fno-merge-constants ${flags}`);
  const theirs = gnu.buildFlat(source, flags.split(" ")[1]);
  const ours = assembled(source).bytes;
  expect(Buffer.concat([ours], theirs.length).toString("hex")).toBe(theirs.toString("hex"));
  expect(theirs.length - ours.length).toBeLessThan(16);
});

test("small commons stay within reach of gp, however large the others are", () => {
  const { symbols } = assembled(
    compile("mixed-data.c", `${FOR_THE_CONSOLE} -O2 -G8 -fcommon -fno-toplevel-reorder`),
  );
  const at = (wanted) => symbols.find(({ name }) => name === wanted).value;
  for (const name of ["hidden", "counter"]) expect(Math.abs(at(name) - at("_gp"))).toBeLessThan(0x8000);
});

test("the labels are the program's own, with none of the debugging data's", () => {
  const { symbols } = assembled(compile("gcc-output.c", `${FOR_THE_CONSOLE} -O1 -G0 -g`));
  const labels = symbols.filter(({ kind }) => kind === "label").map(({ name }) => name);
  expect(labels).toEqual(["pre_boot", "show", "code"]);
});

test.for([
  ["-O1", /-march=r3000/],
  ["-O1 -march=r3000 -mfp32", /-mno-abicalls -fno-pic/],
])("code for Linux (%s) gets one message, with the flags to use", ([flags, advice]) => {
  const { diagnostics } = assemble(compile("mixed-data.c", `-ffreestanding ${flags}`));
  expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringMatching(advice)]);
});

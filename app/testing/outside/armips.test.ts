/** Our assembler against armips itself, and n00bROM's source. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { assemble, formatDiagnostic, resolvePath } from "../../asm/assemble.ts";
import { ARMIPS_FILES, ARMIPS_SAMPLES, hexOf, inOneFile } from "../armips-samples.ts";
import { spell, spellForms } from "../spell.ts";
import { outside } from "./outside-files.ts";

const folder = mkdtempSync(join(tmpdir(), "pioscope-armips-"));
afterAll(() => rmSync(folder, { recursive: true }));

function armips(context, body, mayFail = false) {
  const program = resolve(outside.path(context, "armips"));
  for (const [name, contents] of Object.entries({ ...ARMIPS_FILES, "main.asm": inOneFile(body) })) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  const { status, stdout } = spawnSync(program, ["main.asm"], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 26,
  });
  if (mayFail && status !== 0) return undefined;
  expect(status, stdout.match(/.*error.*/)?.[0]).toBe(0);
  return readFileSync(join(folder, "out.bin"));
}

function expectSameBytes(context, lines) {
  const theirs = armips(context, lines.join("\n"));
  const source = inOneFile(lines.join("\n"));
  const ours = assemble(source, { readFile: (name, from) => ARMIPS_FILES[resolvePath(name, from)] });
  expect(ours.diagnostics.filter(({ severity }) => severity === "error").map(formatDiagnostic)).toEqual([]);
  expect(theirs.length).toBeGreaterThan(0);
  const at = theirs.findIndex((byte, at) => byte !== ours.bytes[at]);
  const line = ours.lines.findLast(({ address }) => address <= ours.base + at)?.line;
  const around = (bytes) => hexOf(bytes.subarray(at & ~3, (at & ~3) + 16));
  const text = line ? source.split("\n").slice(line - 2, line) : lines[at >> 3];
  expect(at, `[${text}] ours ${around(ours.bytes)}, armips's ${around(theirs)}`).toBe(-1);
  expect(ours.bytes.length).toBe(theirs.length);
}

const ADDRESSES =
  "0 1 0x7fff 0x8000 0xffff 0x10000 0x12345678 0x12348000 0x80000000 0xffff0000 0xffff7fff 0xffff8000 0xffffffff top bottom".split(
    " ",
  );
const CHOICES = {
  R: ["r0", "t0", "$s1"],
  A: ADDRESSES,
  N: [...ADDRESSES, ..."-1 -0x8000 -0x8001 -0x10000 -0x80000001 -0xffffffff".split(" ")],
  I: "0 1 -1 0x7fff 0x8000 -0x8000 -0x8001 0xffff -0xffff 0xffffffff lo(bottom) hi(top)".split(" "),
  O: ["0(a0)", "4(a0)", "-0x8000(a0)", "0x7ffc(a0)", "(4+4)($4)"],
  H: ["0", "1", "31"],
  C: ["$0", "$8", "$31"],
  T: [".", ".+8", ".-64"],
};

const STRAIGHT = spellForms(
  {
    "add addu sub subu and or xor eor nor slt sltu sgt sgtu sllv srlv srav": ["R, R, R", "R, R"],
    "slt sltu sgt sgtu sge sgeu sle sleu seq sne": ["R, R, R", "R, R, N"],
    "mult multu div divu": ["R, R", "r0, R, R"],
    "move not neg negu abs": ["R, R"],
    "clear mfhi mflo mthi mtlo": ["R"],
    "sll srl sra": ["R, R, H", "R, H"],
    "rol ror": ["R, R, R", "R, R, H"],
    "addi addiu subi subiu slti sltiu andi ori xori": ["R, R, I", "R, I"],
    lui: ["R, I"],
    "li la li.u li.l la.u la.l": ["R, N"],
    "lb lbu lh lhu lw sb sh sw": ["R, A", "R, I(R)", "R, (R)"],
    "lb.u lb.l lhu.u lhu.l lw.u lw.l sb.u sb.l sw.u sw.l": ["R, A"],
    "lwl lwr swl swr": ["R, I(R)", "R, (R)"],
    "ulh ulhu ulw ush usw": ["R, O"],
    "lwc2 swc2": ["C, A", "C, O"],
    "lwc2.u lwc2.l swc2.u swc2.l": ["C, A"],
    "mfc0 mtc0 mfc2 mtc2 cfc2 ctc2": ["R, C"],
    "nop rfe tlbr tlbwi tlbwr tlbp syscall break": [""],
    "syscall break cop2": ["0", "5", "0xfffff"],
  },
  CHOICES,
);

/** armips refuses a branch in a delay slot. */
const BRANCHES = spellForms(
  {
    "beq bne blt bltu ble bleu bgt bgtu bge bgeu": ["R, R, T :: nop", "R, N, .+16 :: nop"],
    "beqz bnez bltz bgez blez bgtz bltzal bgezal": ["R, T :: nop"],
    "b bal": ["T :: nop"],
    "j jal": ["top :: nop", "0x1f000100 :: nop"],
    "jr jalr": ["R :: nop"],
    jalr: ["R, R :: nop"],
  },
  CHOICES,
);

const program = (lines) => ["top:", ...lines, "bottom:"];
const anyLine = (forms) =>
  fc.oneof(...forms.map(([, lines]) => fc.nat(lines.length - 1).map((i) => lines[i])));

describe("the same bytes as armips", () => {
  test.for([...STRAIGHT, ...BRANCHES])("%s", ([, lines], context) =>
    expectSameBytes(context, program(lines)),
  );

  test("every name of a coprocessor's register", (context) => {
    const names = {
      mtc0: "index random entrylo entrylo0 entrylo1 context pagemask wired badvaddr count entryhi compare status sr cause epc prid config lladdr watchlo watchhi xcontext badpaddr ecc perr cacheerr taglo taghi errorepc",
      mtc2: "vxy0 vz0 vxy1 vz1 vxy2 vz2 rgbc otz ir0 ir1 ir2 ir3 sxy0 sxy1 sxy2 sxyp sz0 sz1 sz2 sz3 rgb0 rgb1 rgb2 res1 mac0 mac1 mac2 mac3 irgb orgb lzcs lzcr",
      ctc2: "rt0 rt1 rt2 rt3 rt4 trx try trz llm0 llm1 llm2 llm3 llm4 rbk gbk bbk lcm0 lcm1 lcm2 lcm3 lcm4 rfc gfc bfc ofx ofy h dqa dqb zsf3 zsf4 flag",
    };
    expectSameBytes(
      context,
      Object.entries(names).flatMap(([move, list]) => spell(`${move} t0, C`, { C: list.split(" ") })),
    );
  });

  test.for([1, 2])("a random program, seed %i", (seed, context) => {
    expectSameBytes(
      context,
      program(fc.sample(anyLine([...STRAIGHT, ...BRANCHES]), { seed, numRuns: 1000 })),
    );
  });

  // With no branches: after a nop of its own, armips aims one a word too far.
  test.for([3, 4])("a random program under .fixloaddelay, seed %i", (seed, context) => {
    const pairs = fc.tuple(fc.constantFrom(...spell("lw R, 0(a0)", CHOICES)), anyLine(STRAIGHT));
    expectSameBytes(context, program([".fixloaddelay", ...fc.sample(pairs, { seed, numRuns: 1500 }).flat()]));
  });

  test("macros whose size moves the labels that they load", (context) => {
    const macro = fc.constantFrom(
      ...[
        "la t0, L",
        "lw t0, L",
        "sw t0, L",
        "slt t0, t1, L",
        "seq t0, t1, L",
        "blt t0, L, . :: nop",
        "bgt t0, L, . :: nop",
        "bne t0, L, . :: nop",
      ].flatMap((line) => spell(line, { L: ["a", "b"] })),
    );
    const programs = fc.record({
      edge: fc.constantFrom(0x8000, 0x10000, 0x80020000),
      words: fc.nat(10),
      lines: fc.array(macro, { minLength: 1, maxLength: 3 }),
    });
    let compared = 0;
    for (const { edge, words, lines } of fc.sample(programs, { seed: 6, numRuns: 150 })) {
      const body = [`.headersize ${edge - 4 * words}`, ...lines, "a: nop", "b:"].join("\n");
      // Some never settle.
      const theirs = armips(context, body, true);
      if (!theirs) continue;
      expect.soft(hexOf(assemble(inOneFile(body)).bytes), body).toBe(hexOf(theirs));
      compared++;
    }
    expect(compared).toBeGreaterThan(100);
  });

  test("random expressions", (context) => {
    const operators = "* | & ^ + - == != < > <= >= && || << >>".split(" ");
    const { sum } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...ADDRESSES.slice(0, -2), "017", "101b", "0FFh", "'a'", "0XAbCdEf0123456789"),
        tie("sum").map((inner) => `(${inner})`),
        fc.tuple(tie("atom"), tie("atom"), tie("atom")).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
        fc
          .tuple(fc.constantFrom("-", "~", "!", "hi", "lo", "abs"), tie("atom"))
          .map(([f, a]) => `(${f}(${a}))`),
      ),
      step: fc.oneof(
        fc.tuple(fc.constantFrom(...operators), tie("atom")).map((parts) => parts.join(" ")),
        fc.constantFrom("/ 7", "% 7", "/ -3", "% -3", "/ 0", "% 0"),
      ),
      sum: fc
        .tuple(tie("atom"), fc.array(tie("step"), { maxLength: 4 }))
        .map((parts) => parts.flat().join(" ")),
    }));
    expectSameBytes(
      context,
      fc.sample(sum, { seed: 5, numRuns: 1000 }).map((text) => `.dd ${text}`),
    );
  });
});

test.for(ARMIPS_SAMPLES)("armips makes the bytes on record for %s", ([, body, bytes], context) => {
  expect(hexOf(armips(context, body))).toBe(bytes);
});

test("n00bROM's source assembles to the files that armips makes", (context) => {
  const path = outside.path(context, "n00brom.asm");
  const { bytes, outputs, diagnostics } = assemble(readFileSync(path, "utf8"), {
    fileName: path,
    readFile: (name, from) => readFileSync(resolvePath(name, from)),
    equ: { build_date: '"202008241756"' },
  });
  expect(diagnostics.filter(({ severity }) => severity === "error").map(formatDiagnostic)).toEqual([]);
  const [ramProgram, romHead] = outputs;
  expect(outputs.map(({ name }) => name)).toEqual(["ramprog.bin", "romhead.bin"]);
  const rom = Buffer.concat([romHead.bytes, ramProgram.bytes]);
  expect(createHash("sha256").update(rom).digest("hex")).toBe(
    "0d7bbae802a1d4f5df299a87fb18e057ee617662bed7d61bc49e7e08e34cfeae",
  );
  expect(rom.equals(bytes)).toBe(true);
});

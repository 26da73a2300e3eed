import { describe, expect, test } from "vitest";
import { A, B, BUFFER, C, FirmwareBench, keep, keepEach, QUICK } from "../../testing/firmware-bench.ts";
import { build } from "../../testing/test-machine.ts";

const bench = new FirmwareBench();
const RETURN_ZERO = "jr $ra; move $v0, $zero\n";
const ERRNO = B(0x54);

/** A device control block, from the offsets of its functions. */
function driver(name: string, flags: number, functions: Record<number, string>) {
  const slots = Array.from({ length: 16 }, (_, index) => functions[0x10 + 4 * index] ?? "nothing");
  return `driver: .word name, ${flags}, 1, title, ${slots.join(", ")}
    name: .asciz "${name}"; title: .asciz "TEST"; .balign 4; nothing: ${RETURN_ZERO}`;
}

describe.each([
  ["duartA", {}],
  ["atcons", QUICK],
] as const)("the console on %s", (channel, setup) => {
  test("putchar and puts expand tabs and line feeds, and write does not", () => {
    bench.execute(A(0x3c, 0x61) + B(0x3f, '"b\\tc\\n"') + A(0x3e, 0) + B(0x35, 1, '"\\t\\n"', 2), "", setup);
    expect(bench.text(channel)).toBe("ab      c\r\n<NULL>\t\n");
  });

  test("getchar gives seven bits, and read all eight", () => {
    bench.start(keepEach(A(0x3b), B(0x34, 0, BUFFER, 2)), "", setup);
    bench.input({ kind: "type", channel, bytes: [0xc1, 0xc2, 0xff] });
    expect(bench.toEnd().results).toEqual([0x41, 2]);
    expect(bench.bytes(BUFFER, 2)).toEqual([0xc2, 0xff]);
  });

  test("a file opened not to wait does not", () => {
    const source = keepEach(A(0x00, '"tty00:"', 5), A(0x02, 2, BUFFER, 1), A(0x07, 2));
    expect(bench.execute(source, "", setup).results).toEqual([2, 0, 1]);
  });
});

test("gets edits a line, with echo", () => {
  bench
    .start(keepEach(A(0x3d, BUFFER)), "", QUICK)
    .type("\bab\x7f\tc\x01\x16\x02\r", "atcons")
    .toEnd();
  expect(bench.results).toEqual([BUFFER | 0]);
  expect(bench.string(BUFFER)).toBe("a c\x02");
  expect(bench.text("atcons")).toBe("ab\b \b c\x07\x02\r\n");
});

test("gets stays inside its 128 bytes", () => {
  bench
    .start(A(0x3d, BUFFER), "", QUICK)
    .type(`${"x".repeat(140)}\r`, "atcons")
    .toEnd();
  expect(bench.string(BUFFER)).toHaveLength(127);
});

describe("redirection", () => {
  test("C(1Bh) turns the console off and on", () => {
    const say = (text: string) => A(0x3e, `"${text}"`) + keepEach(A(0x07, 1));
    bench.execute(C(0x1b, 0) + say("off") + C(0x1b, 1) + say("on"));
    expect(bench.screen).toBe("on");
    expect(bench.results).toEqual([0, 1]);
  });

  test("C(1Bh) does not hang with no DUART", () => {
    bench.execute(C(0x1b, 1) + A(0x3e, '"lost"') + keepEach(A(0x3b)), "", { expansion: { duart: "none" } });
    expect(bench.results).toEqual([-1]);
  });

  test("a driver that replaces tty gets the output", () => {
    const replace =
      B(0x36, 0) +
      B(0x36, 1) +
      keepEach(B(0x48, '"tty"'), B(0x47, "driver"), B(0x32, '"tty"', 1), B(0x32, '"tty"', 2));
    const inOut = `in_out: lw $t0, 8($a0); lw $v0, 12($a0); lbu $t3, 0($t0); ${keep("$a1")} ${keep("$t3")} jr $ra; nop`;
    const init = `init: li $v0, 99; ${keep()} ${RETURN_ZERO}`;
    bench.execute(
      replace + A(0x3f, '"%d"', 7),
      `${driver("tty", 3, { 16: "init", 24: "in_out" })} ${init} ${inOut}`,
    );
    expect(bench.results).toEqual([1, 99, 1, 0, 1, 2, 0x37]);
    expect(bench.screen).toBe("");
  });

  test("a patch to B(3Dh) in the table sees printf's output", () => {
    const source = `${B(0x57)} la $t0, spy; sw $t0, 4 * 0x3d($v0); ${A(0x3f, '"%x"', 0xab)}`;
    expect(bench.execute(source, `spy: ${keep("$a0")} jr $ra; nop`).results).toEqual([0x61, 0x62]);
  });
});

describe("files", () => {
  const ADD = B(0x47, "driver");

  test.each([
    ["an unknown device", A(0x00, '"pcdrv:A"', 1), 0x13],
    ["a port that tty lacks", A(0x00, '"tty2:"', 1), 0x06],
    ["a handle that is not open", A(0x02, 5, BUFFER, 1), 0x09],
    ["a handle out of range", A(0x04, -1), 0x09],
    ["an unknown kind of seek", A(0x01, 0, 0, 3), 0x16],
    ["an unknown ioctl", A(0x05, 0, 0x1234, 0), 0x16],
    ["a seventeenth file", A(0x00, '"tty:"', 1).repeat(15), 0x18],
  ])("%s is an error", (_, call, error) => {
    expect(bench.execute(keepEach(call, ERRNO)).results).toEqual([-1, error]);
  });

  test("a driver's open gets the port, the rest of the path and the mode", () => {
    const open = `open: lw $t3, 4($a0); ${keep("$t3")} ${keep("$a1")} ${keep("$a2")} ${RETURN_ZERO}`;
    const source =
      ADD +
      keepEach(A(0x00, '"disk1F:NAME"', 0x203), A(0x01, 2, 9, 0), A(0x01, 2, -2, 1), A(0x04, 2), B(0x55, 2));
    const [port, path, ...rest] = bench.execute(source, driver("disk", 0x14, { 20: "open" }) + open).results;
    expect([port, bench.string(path), ...rest]).toEqual([0x1f, "NAME", 0x203, 2, 9, 7, 2, -1]);
  });

  test.each([
    ["erase", 0x45, 0x2c],
    ["undelete", 0x46, 0x30],
    ["format", 0x41, 0x3c],
    ["cd", 0x40, 0x40],
    ["rename", 0x44, 0x44],
    ["testdevice", 0x59, 0x4c],
  ])("%s reaches its function of the driver, and reports its error", (_, call, offset) => {
    const failOnB = `function: lbu $v0, 0($a1); li $t0, 2; sw $t0, 0x18($a0); jr $ra; addiu $v0, -'A'`;
    const source = ADD + keepEach(B(call, '"disk:A"', '"disk:C"'), B(call, '"disk:B"', '"disk:C"'), ERRNO);
    expect(bench.execute(source, driver("disk", 0x14, { [offset]: "function" }) + failOnB).results).toEqual([
      1, 0, 2,
    ]);
  });

  test("a directory search goes to the driver", () => {
    const functions = `${driver("disk", 0x14, { 52: "first", 56: "next" })} first: jr $ra; move $v0, $a2; next: jr $ra; addiu $v0, $a1, 1`;
    const source = ADD + keepEach(B(0x42, '"disk:*"', 64), B(0x43, 64), B(0x42, '"none:*"', 64));
    expect(bench.execute(source, functions).results).toEqual([64, 65, 0]);
  });

  test("there is room for ten devices, and B(49h) lists them", () => {
    bench.execute(`${ADD}${B(0x49)}${ADD.repeat(5)}${keepEach(ADD, ADD)}`, driver("disk", 0x14, {}), QUICK);
    expect(bench.screen).toBe("tty:    CONSOLE\ncdrom:  CD-ROM\nbu:     MEMORY CARD\ndisk:   TEST\n");
    expect(bench.results).toEqual([1, 0]);
  });
});

describe("programs from a device", () => {
  const [ENTRY, STACK] = [0x80120000, 0x80170000];
  const code = build(`${["$a0", "$a1", "$gp", "$sp"].map(keep).join("")} jr $ra; nop`, ENTRY).bytes;
  const FILE = `${driver("disk", 0x14, { 36: "read" })}
    read: lw $t0, 0x10($a0); move $t9, $ra; addu $t1, $t0, $a2; sw $t1, 0x10($a0); move $t8, $a2
    move $a0, $a1; la $a1, file; addu $a1, $t0; ${A(0x2a)} jr $t9; move $v0, $t8
    file: .ascii "PS-X EXE"; .word 0, 0, ${ENTRY}, 0x1234, ${ENTRY}, ${code.length}, 0, 0, ${BUFFER + 0x100}, 4, ${STACK}, 16
    .space 0x800 - (. - file); .byte ${code.join(",")}`;

  test("Load and Exec run one, and return to the caller", () => {
    const source = `${B(0x47, "driver")} li $s0, 5; sw $s0, ${BUFFER + 0x100}
      ${keepEach(A(0x42, '"disk:"', BUFFER), A(0x43, BUFFER, 7, 8))} ${keep("$s0")}`;
    expect(bench.execute(source, FILE).results).toEqual([1, 7, 8, 0x1234, (STACK + 16) | 0, 1, 5]);
    expect(bench.word(BUFFER + 0x100)).toBe(0);
  });

  test("LoadTest reads only the header", () => {
    bench.execute(B(0x47, "driver") + keepEach(A(0x41, '"disk:"', BUFFER), A(0x41, '"none:"', BUFFER)), FILE);
    expect([...bench.results, bench.word(BUFFER), bench.word(ENTRY)]).toEqual([1, 0, ENTRY, 0]);
  });

  test("LoadExec runs one on the stack given, or says that it cannot", () => {
    bench.start(B(0x47, "driver") + A(0x51, '"disk:"', BUFFER, 8), FILE, QUICK).untilPrompt();
    expect(bench.results).toEqual([1, 0, 0x1234, (BUFFER + 8) | 0]);
    expect(bench.start(A(0x51, '"cdrom:A"', 0, 0), "", QUICK).untilPrompt().screen).toContain(
      "Cannot load cdrom:A.",
    );
  });
});

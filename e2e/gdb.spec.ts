import { connect } from "node:net";
import { expect } from "@playwright/test";
import { caseText } from "../app/testing/case-files.ts";
import { isInstalled, PIOSCOPE, type Shell, test } from "./support/command.ts";

const SOURCE = `        .set noreorder
        .globl _start
_start: la $s0, counter
        li $s1, 0
again:  addiu $s1, $s1, 1
        sw $s1, 0($s0)
check:  bne $s1, 3, again
        nop
        beqz $s2, leave
        nop
fault:  lw $t0, 1($s0)
leave:  li $t0, 0x00080777
        sw $t0, 0x1f80101c
        sh $s1, 0x1f802082
spin:   b spin
        nop
        .data
counter: .word 0
`;

test.skip(
  !isInstalled("gdb-multiarch") || !isInstalled("mipsel-linux-gnu-as"),
  "needs gdb-multiarch and binutils-mipsel-linux-gnu",
);

async function target(shell: Shell, flags: string[] = [], source = SOURCE) {
  shell.exec("mipsel-linux-gnu-as", [
    "--gdwarf-2",
    "-march=r3000",
    "-G0",
    "-non_shared",
    shell.write("p.s", source),
    "-o",
    "p.o",
  ]);
  shell.write(
    "p.ld",
    "SECTIONS { . = 0x80010000; .text : { *(.text) } .data : { *(.data) } /DISCARD/ : { *(.MIPS.abiflags .reginfo) } }",
  );
  shell.exec("mipsel-linux-gnu-ld", ["-T", "p.ld", "-e", "_start", "p.o", "-o", "p.elf"]);
  const started = await shell.start(
    process.execPath,
    [PIOSCOPE, "run", "--gdb", "0", ...flags],
    /127\.0\.0\.1:\d+\n/,
  );
  const address = started.match.trim();
  const gdb = (...commands: string[]) => {
    const script = [`target remote ${address}`, ...commands].flatMap((command) => ["-ex", command]);
    const { stdout, stderr } = shell.exec("gdb-multiarch", ["-batch", "-nx", "p.elf", ...script]);
    return stdout + stderr;
  };
  return { ...started, address, gdb };
}

const show = (name: string) => `printf "<${name} s1=%d counter=%d pc=%x>\\n", $s1, *(int *)&counter, $pc`;
const shown = (output: string) => output.match(/<\w+ s1=.*>/g);

test("GDB breaks, watches, steps and goes backwards", async ({ shell }) => {
  const { gdb, ended } = await target(shell, ["--exe", "p.elf"]);
  const output = gdb(
    ...[
      show("entry"),
      "break p.s:6",
      "continue",
      show("break"),
      "delete",
      "stepi",
      show("step"),
      "reverse-stepi",
      show("back"),
      "stepi",
    ],
    ...[
      "watch *(int *)&counter",
      "continue",
      show("watch"),
      "continue",
      "reverse-continue",
      show("unwatch"),
      "delete",
    ],
    ...["reverse-continue", "set $s2 = 0", "continue"],
  );
  expect(shown(output), output).toEqual([
    expect.stringMatching(/<entry .* pc=80010000>/),
    "<break s1=1 counter=0 pc=80010010>",
    "<step s1=1 counter=1 pc=80010014>",
    "<back s1=1 counter=0 pc=80010010>",
    "<watch s1=2 counter=2 pc=80010014>",
    "<unwatch s1=3 counter=2 pc=80010010>",
  ]);
  expect(output).toContain("Old value = 1\nNew value = 2");
  expect(output).toContain("No more reverse-execution history");
  expect(output).toContain("exited with code 03");
  expect(await ended).toBe(3);
});

test("GDB loads a program, changes it, and stops at a fault on the instruction that made it", async ({
  shell,
}) => {
  const { gdb, ended } = await target(shell);
  const output = gdb(
    "monitor boot",
    "load",
    "set $s2 = 1",
    "continue",
    "x/i $pc",
    "set *(int *)&counter = 9",
    show("fault"),
    "x/wx 0x1f801008",
    "kill",
  );
  expect(output).toContain("SIGBUS");
  expect(output).toMatch(/<fault>:\s+lw\s+t0,1\(s0\)/);
  expect(output).toMatch(/counter=9.*\n.*0x0013243f/);
  expect(await ended).toBe(0);
});

test("GDB calls from a delay slot, resets as for other stubs, and comes back", async ({ shell }) => {
  const source = /^ +\.set[\s\S]*?\$v0, 7\n/m.exec(caseText("gdb-session.txt"))?.[0];
  const { gdb, address, ended } = await target(shell, ["--exe", "p.elf"], source?.replaceAll("__", "_"));
  const flush = "maintenance flush register-cache";
  const again = `target remote ${address}`;
  const output = gdb(
    ...["stepi", "call (int) f()", "tbreak done", "continue", "print/x $t0"],
    ...["monitor reset halt", flush, "print/x $pc", "disconnect", again, "print/x $pc"],
    ...["monitor reset shellhalt", flush, "stepi", "disconnect", again, "print/x $pc"],
    ...["stepi", "detach", again, "print/x $t0", "kill"],
  );
  expect(output.match(/(?<=^\$\d+ = ).*/gm), output).toEqual([
    "7",
    "0x5a",
    "0xbfc00000",
    "0xbfc00000",
    "0x80010004",
    "0x5a",
  ]);
  expect(await ended).toBe(0);
});

test("a running machine can be interrupted, and bad packets are answered", async ({ shell }) => {
  const { address } = await target(shell);
  const socket = connect(Number(address.split(":")[1]), "127.0.0.1").setEncoding("latin1");
  let heard = "";
  socket.on("data", (text) => {
    heard += text;
  });
  socket.write("$c#63");
  await expect.poll(() => heard).toBe("+");
  socket.write("\x03$g#00$m1f080000,4#8c$nonsense#69");
  await expect.poll(() => heard).toBe("+$T02#b6-+$E01#a6+$#00");
  socket.destroy();
});

import { expect, test, vi } from "vitest";
import { saveRun } from "../../../debug/saved-run.ts";
import { bytesOf, PortBench } from "../../../testing/port-bench.ts";
import { build, PROGRAM_BASE, programOf, TestMachine } from "../../../testing/test-machine.ts";

const [DATA, STATUS] = [0x1f000000, 0x1f100000];
/** The datasheet's table 4.7. */
const [DATA_AVAILABLE, SPACE_AVAILABLE, CONFIGURED] = [1, 2, 8];
const IDLE = CONFIGURED | SPACE_AVAILABLE;
const expansion = { cartType: "psx232h" };

function benchWith(text: string) {
  const bench = new PortBench(expansion);
  bench.port.apply({ kind: "type", channel: "usb", bytes: bytesOf(text) });
  return bench;
}

test("the status says while there is data, which a peek leaves alone", () => {
  const bench = benchWith("\x00\xff");
  const reads = [STATUS, DATA, STATUS, DATA, STATUS].map((at) => [bench.peek(at), bench.read(at)]);
  const expected = [IDLE | DATA_AVAILABLE, 0x00, IDLE | DATA_AVAILABLE, 0xff, IDLE];
  expect(reads).toEqual(expected.map((byte) => [byte, byte]));
  expect(bench.facts("psx232h")["From the PC"]).toBe("2 bytes read, 0 waiting");
});

test("only A20 is decoded, and a write to the status sends no byte", () => {
  const bench = benchWith("ab");
  expect([0x1f7fffff, 0x1f0fffff, 0x1f600005].map((at) => bench.read(at))).toEqual([
    IDLE | DATA_AVAILABLE,
    0x61,
    0x62,
  ]);
  for (const at of [DATA, STATUS, 0x1f200001]) bench.write(at, 0x21);
  expect(bench.tty).toEqual({ usb: "!!" });
});

test("what still waits can be dropped", () => {
  const bench = benchWith("ab");
  bench.port.apply({ kind: "cancelTyping", channel: "usb" });
  expect(bench.read(STATUS)).toBe(IDLE);
});

test("an image is refused", () => {
  expect(() => new PortBench(expansion, new Uint8Array(1))).toThrow("has no ROM");
});

test("a program echoes what was sent before the BIOS looked for a cart, and waits without calls out", () => {
  const echo = build(
    `li t0, 0x00172422; sw t0, EXP1_DELAY
    1: lbu t0, FT232H_STATUS; nop; andi t0, 1; beqz t0, 1b; nop
    lbu t0, FT232H_DATA; nop; xori t0, 0x20; sb t0, FT232H_DATA; b 1b; nop`,
    PROGRAM_BASE,
  );
  const psx = new TestMachine({ expansion, program: { name: "echo", program: programOf(echo) } });
  psx.type("early", "usb").runUntil("EARLY");
  const read = vi.spyOn(psx.machine.expansion.exp1, "read");
  psx.runFor(3);
  expect(read.mock.calls.length).toBeLessThan(3000);

  psx.reset({}, saveRun(psx.type("late", "usb").recording));
  expect([psx.runUntil("LATE").text("usb"), psx.problemCodes]).toEqual(["EARLYLATE", []]);
});

test("the status is out of reach in the BIOS's window", () => {
  expect(TestMachine.ran("lbu t0, FT232H_STATUS", { expansion }).problemCodes).toContain("outside-window");
});

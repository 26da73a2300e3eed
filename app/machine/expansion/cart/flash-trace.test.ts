import { expect, test } from "vitest";
import { CHIP, command, load, sb, sw, withCart } from "../../../testing/snippets.ts";
import { TestMachine } from "../../../testing/test-machine.ts";
import type { CartView } from "../view.ts";
import { flashCommandAt, flashCommands } from "./flash-trace.ts";

function labels(source: string, setup: ReturnType<typeof withCart>) {
  const { trace, machine } = TestMachine.ran(source, setup);
  const cart = machine.expansion.cartView() as CartView;
  const all = Array.from({ length: trace.end - trace.first }, (_, at) =>
    flashCommandAt(trace, trace.first + at, cart),
  );
  const found = all.filter((label) => label !== null);
  // The waveform asks for a whole view at once.
  expect([...flashCommands(trace, trace.first, trace.end, cart).values()]).toEqual(found);
  return found;
}

test("a sector is numbered within its chip, and a write to a port between the cycles is passed over", () => {
  const unlock = sb(CHIP + 0x5555, 0xaa) + sb(CHIP + 0x60008, 1) + sb(CHIP + 0x2aaa, 0x55);
  const source = command(0x80) + unlock + sb(CHIP + 0x43000, 0x30);
  expect(labels(source, withCart({ cartType: "datel", flash: "SST39SF020A" })).join(", ")).toBe(
    "unlock 1, unlock 2, set-up, unlock 1, unlock 2, erase sector 35",
  );
});

test("each of two chips has commands of its own", () => {
  const source = sb(CHIP + 0x5555, 0xaa) + sb(CHIP + 0x42aaa, 0x55) + sb(CHIP + 0x2aaa, 0x55);
  expect(labels(source, withCart({ cartType: "datel", flashChips: 2 }))).toEqual(["unlock 1", "unlock 2"]);
});

test("the last byte of the largest page is still known for one, and so is a word store", () => {
  const source = command(0xa0) + load(0x300, 252) + sw(CHIP + 0x3fc, 0);
  const found = labels(source, withCart({ cartType: "flash", flash: "AT29C020" }));
  expect(found.slice(3)).toEqual(Array(253).fill("load page 3"));
});

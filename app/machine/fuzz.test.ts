/** Whatever a guest does, the host throws nothing, and time moves on. */
import fc from "fast-check";
import { expect, test } from "vitest";
import { Recording } from "../debug/recording.ts";
import { loadRun, saveRun } from "../debug/saved-run.ts";
import { openDiscImage } from "../formats/disc.ts";
import { buildBootableIso } from "../testing/disc-image.ts";
import { noise, sampleExe } from "../testing/sample-files.ts";
import { stateOf } from "../testing/state-digest.ts";
import { TestMachine } from "../testing/test-machine.ts";
import { formattedMemoryCard } from "./chips/chips.ts";
import { BOARDS } from "./expansion/boards.ts";
import { CART_TYPES, cartBoard } from "./expansion/settings.ts";
import { IO_REGISTERS } from "./io-map.ts";

const machine = TestMachine.bare("");
const spare = new TestMachine();
const MEDIA = {
  cart: { name: "cart", image: noise(0x8000) },
  disc: { name: "disc", disc: openDiscImage(buildBootableIso(sampleExe())) },
  memoryCard: { name: "card", image: formattedMemoryCard() },
};
const boards = fc
  .record({ board: fc.constantFrom(...BOARDS), cartType: fc.constantFrom(...CART_TYPES) })
  .map((expansion) => ({
    ...MEDIA,
    ...(cartBoard(expansion.cartType).holds === "nothing" && { cart: null }),
    expansion,
  }));

function survives(cycles) {
  let stop = null;
  do stop = machine.run(cycles);
  while (stop?.reason === "break" && machine.machine.cycle < cycles);
  expect(stop !== null || machine.machine.cycle >= cycles).toBe(true);
  expect(Number.isInteger(machine.machine.cycle)).toBe(true);
  const { expansion } = machine.machine;
  for (const { id } of expansion.fitted) void [expansion.view(id), expansion.reading(id)];
  machine.machine.chips.picture();
  // However wild the guest, what it leaves must never be taken for a damaged state.
  const saved = saveRun(machine.recording);
  const reopened = new Recording(machine.setup, spare.core);
  loadRun(reopened, saved);
  expect(stateOf({ recording: reopened, logs: reopened.logs })).toEqual(stateOf(machine));
}

test("random bytes run as a BIOS", () => {
  const property = fc.property(fc.nat(), boards, (seed, setup) => {
    machine.reset({
      ...setup,
      program: null,
      bios: { name: "noise", image: noise(0x10000, seed + 1) },
    });
    survives(60_000);
  });
  fc.assert(property, { seed: 3000, numRuns: 30 });
});

test("random bytes run as a program, with each exception skipped", () => {
  const pointers = ["0x1f801000", "0x1f802000", "0x1f801800", "0x80020000", "0x1f000000", "0xbf801c00"];
  const property = fc.property(fc.nat(), boards, (seed, setup) => {
    const words = [...new Uint32Array(noise(0x2000, seed + 1).buffer)].filter(
      (word) => word >>> 26 > 7 || word % 16 === 0,
    );
    const registers = Array.from({ length: 25 }, (_, n) => `li $${n + 1}, ${pointers[n % pointers.length]}`);
    machine.load(
      `.set noat; ${registers.join("\n")}; li k0, 0x40000000; mtc0 k0, $12; .word ${words}`,
      setup,
    );
    survives(200_000);
  });
  fc.assert(property, { seed: 3001, numRuns: 30 });
});

test("random values go to random registers", () => {
  const registers = IO_REGISTERS.filter(
    ({ name }) => !/^(REDUX_EXIT|RAM_SIZE|CACHE_CONTROL|.*_DELAY|EXP2_BASE)$/.test(name),
  );
  const busy = registers.filter(({ name }) => !name.startsWith("SPU_V"));
  const value = fc.oneof(
    fc.nat(0xff),
    fc.integer(),
    fc.nat(0xff).map((byte) => byte << 24),
  );
  const access = fc.tuple(
    fc.oneof(fc.constantFrom(...registers), fc.constantFrom(...busy)),
    value,
    fc.boolean(),
  );
  const property = fc.property(
    fc.array(access, { minLength: 300, maxLength: 300 }),
    boards,
    (accesses, setup) => {
      const code = accesses.map(([{ address, bytes }, data, reads]) => {
        const size = { 1: "b", 2: "h", 4: "w" }[bytes];
        return reads ? `l${size} t0, ${address}` : `li t0, ${data}; s${size} t0, ${address}`;
      });
      machine.load(`1: ${code.join("\n")}\nj 1b; nop`, setup);
      survives(150_000);
    },
  );
  fc.assert(property, { seed: 3002, numRuns: 40, endOnFailure: true });
});

/** For each problem code of a cart's header and hooks, a correct cart that comes close to it, and a faulty one. */
import { describe, expect, test } from "vitest";
import { HOOK_ID } from "../../formats/cart-header.ts";
import { CHIP, command, DONE, either, flashed, sb, sw } from "../../testing/snippets.ts";
import { build, TestMachine } from "../../testing/test-machine.ts";
import type { SetupChanges } from "../setup.ts";

describe("a cart on the built-in BIOS", () => {
  const header = (post: string, pre: string, message = "") => `.org 0x1f000000
    ${post && `.word ${post}; .ascii "${HOOK_ID}"`}; ${message}
    .org 0x1f000080; ${pre && `.word ${pre}; .ascii "${HOOK_ID}"`}
    .org 0x1f000100\n`;
  const RETURN = "back: jr ra; nop";
  /** Copies the words after it to an address. */
  const copy = (to: number, words: string[]) =>
    `li a0, ${to}; la a1, 2f; ${words.map((_, index) => `lw t0, ${4 * index}(a1); nop; sw t0, ${4 * index}(a0)`).join(";")}
    b 3f; nop; 2: ${words.join(";")}; 3:\n`;

  function booted(source: string, setup: SetupChanges = {}) {
    const psx = new TestMachine({ cart: { name: "cart", image: build(source).bytes }, ...setup });
    psx.runFor(0.1);
    return psx;
  }

  test.each([
    {
      code: "pre-boot-kernel-call",
      near: "code of its own that runs across a vector",
      ...either(
        (ok) =>
          `${header("", "go")} go: ${ok ? copy(0xa000009c, ["nop", "nop", "nop", "jr ra", "nop"]) : "li a0, 0xa0"}; jr a0; nop`,
      ),
    },
    {
      code: "missing-kernel-call",
      near: "a call that the BIOS has",
      ...either((ok) => `${header("go", "")} go: li t2, 0xa0; jr t2; li t1, ${ok ? 0x44 : 0x9e}`),
    },
    {
      code: "entry-outside-image",
      near: "a post-boot hook that the pre-boot hook copies to RAM",
      ...either(
        (ok) => `${header("0x80100000", ok ? "go" : "")} go: ${copy(0xa0100000, ["jr ra", "nop"])} ${RETURN}`,
      ),
    },
    {
      code: "entry-outside-image",
      near: "a hook in the second half of a Datel's flash",
      setup: { expansion: { cartType: "datel" } } as const,
      ...either((ok) => `${header(ok ? "0x1f040000" : "0x1f040100", "")} .org 0x1f020000; ${RETURN}`),
    },
    {
      code: "entry-outside-window",
      near: "a post-boot hook in a window that the pre-boot hook widens",
      ...either(
        (ok) =>
          `${header("back", ok ? "go" : "")} go: ${sw("EXP1_DELAY", 0x0014243f)} jr ra; nop; .org 0x1f080000; ${RETURN}`,
      ),
    },
    {
      code: "entry-misaligned",
      near: "an entry through KSEG1",
      ...either((ok) => header(ok ? "0xbf000100" : "0xbf000102", "") + RETURN),
    },
    {
      code: "entry-not-code",
      near: "code in the header's spare bytes",
      ...either(
        (ok) =>
          `.org 0x1f000000; .space 0x80; .word ${ok ? "back" : "back - 4"}; .ascii "${HOOK_ID}"; ${RETURN}`,
      ),
    },
    {
      code: "message-unterminated",
      near: "the longest message",
      ...either((ok) => `${header("back", "", `.fill ${ok ? 79 : 80}, 1, 0x41`)} nop; ${RETURN}`),
    },
    {
      code: "misplaced-id",
      near: "a notice that it is not licensed",
      ...either((ok) => `.org 0x1f000000; .word back; .ascii "${ok ? "Not" : "   "} ${HOOK_ID}"; ${RETURN}`),
    },
    {
      code: "mistyped-id",
      near: "a hook that is switched off",
      ...either((ok) => header("back", "").replace("Licensed", ok ? "DISABLED" : "Licenced") + RETURN),
    },
  ])("$code: $near", ({ code, correct, faulty, setup }) => {
    const psx = booted(correct, setup);
    expect([psx.problemCodes, psx.postCodes.at(-1)]).toEqual([[], 9]);
    expect(booted(faulty, setup).problemCodes).toContain(code);
  });

  test.each([
    ["is blamed for passing a hook by", "", ["hook-not-entered"]],
    ["is not, once the cart has unwritten the ID", command(0xa0) + sb(CHIP + 0x84, 0) + DONE, []],
  ])("hook-not-entered: a BIOS %s", (_, before, codes) => {
    const bios = {
      name: "bios",
      image: build(`${sw("EXP1_DELAY", 0x0013243f)}${before} li t0, 0x80030000; jr t0; nop`, 0xbfc00000)
        .bytes,
    };
    const psx = new TestMachine({
      ...flashed("SST39SF040"),
      cart: { name: "cart", image: build(header("", "back") + RETURN).bytes },
      bios,
    });
    psx.runFor(0.001);
    expect(psx.problemCodes).toEqual(codes);
  });
});

/** For each problem code, a correct program that comes close to it, and a faulty one that differs little. */
import { expect, test } from "vitest";
import { DEFAULT_EXPANSION_SETTINGS } from "../machine/expansion/settings.ts";
import {
  CHIP,
  command,
  DONE,
  either,
  flashed,
  load,
  pause,
  sb,
  store,
  sw,
  until,
  withCart,
} from "../testing/snippets.ts";
import { build, TestMachine } from "../testing/test-machine.ts";
import type { SetupChanges } from "./setup.ts";

const machine = new TestMachine({ bios: { name: "none", image: new Uint8Array(4) } });

interface Pair {
  code: string;
  near: string;
  correct: string;
  faulty: string;
  setup?: SetupChanges;
  /** For a program that does not end. */
  seconds?: number;
}

function codesOf(source: string, { setup, seconds }: Pair) {
  const expansion = { ...DEFAULT_EXPANSION_SETTINGS, ...setup?.expansion };
  machine.load(source, { cart: null, cartPart: null, ...setup, expansion }).runFor(seconds ?? 1.5);
  return [...new Set(machine.problemCodes)];
}

const BUS: Pair[] = [
  {
    code: "outside-window",
    near: "the window's last word",
    ...either((ok) => `lw t0, ${ok ? 0xbf07fffc : 0xbf080000}`),
  },
  {
    code: "outside-window",
    near: "a load straight after the store that widens the window",
    ...either((ok) => `li a0, 0x1f080000; ${sw("EXP1_DELAY", ok ? 0x0014243f : 0x0013243f)} lw t0, 0(a0)`),
  },
  {
    code: "locked-address",
    near: "the scratchpad's last word",
    ...either((ok) => `lw t0, ${ok ? 0x1f8003fc : 0x1f800400}`),
  },
  {
    code: "not-executable",
    near: "code that ends at RAM's last word, with the fetch running ahead",
    ...either(
      (ok) =>
        `li a0, ${ok ? 0x807ffff8 : 0x1f800000}; li t0, 0x03e00008; sw t0, 0(a0); sw zero, 4(a0); jalr a0; nop`,
    ),
  },
  {
    code: "narrow-store",
    near: "a byte to I_MASK that leaves the rest as it was",
    ...either((ok) => sw("I_MASK", ok ? 0x004 : 0x404) + pause(20) + sb("I_MASK", 0x08)),
  },
  {
    code: "narrow-store",
    near: "a byte to I_STAT that acknowledges only its own bit",
    ...either(
      (ok) =>
        `${sb("DUART_CRA", 4)}${sb("DUART_IMR", 1)}${until("I_STAT", 0x400)}${sb("I_STAT", ok ? -2 : 0xfe)}`,
    ),
  },
  {
    code: "narrow-store",
    near: "a byte to DICR's enables",
    ...either((ok) => sw("DICR", ok ? 0 : 0x04) + pause(20) + sb("DICR + 2", 0x84)),
  },
  {
    code: "narrow-store",
    near: "a byte that keys a voice on",
    ...either((ok) => store("sh", 0x1f801d88, 0x100) + pause(100) + sb(ok ? 0x1f801d88 : 0x1f801d89, 1)),
  },
  {
    code: "crash",
    near: "EXP1's largest window",
    ...either((ok) => sw("EXP1_DELAY", ok ? 0x0017243f : 0x0018243f)),
  },
  {
    code: "exception",
    near: "the largest sum",
    ...either((ok) => `li t0, 0x7ffffffe; addi t0, ${ok ? 1 : 2}`),
  },
  {
    code: "exception",
    near: "a load that a branch skips",
    ...either((ok) => `b 1f; ${ok ? "nop;" : ""} lw t0, 1(zero); 1:`),
  },
  {
    code: "exception",
    near: "a PCDRV call, with a cart to serve it",
    setup: withCart({}),
    ...either((ok) => `.word ${((ok ? 0x101 : 0x1c00) << 6) | 0x0d}`),
  },
  {
    code: "cart-too-fast",
    near: "a fast setting used only for the cart's ports",
    setup: { ...withCart({ cartType: "xplorer" }), cartPart: { access: 120 } },
    ...either((ok) => `${sw("EXP1_DELAY", 0x0013240f)} lbu t0, ${ok ? 0xbf060000 : 0xbf000000}`),
  },
  {
    code: "cart-too-fast",
    near: "a slow float, with the bus left idle for it",
    setup: { ...withCart({}), cartPart: { float: 200 } },
    ...either((ok) => `li a0, 0xbf000000; lbu t0, 0(a0); ${ok ? pause(20) : ""} lbu t1, 1(a0); ${pause(20)}`),
  },
  {
    code: "cart-too-fast",
    near: "single bytes that are far enough apart for the strobe",
    setup: { ...withCart({}), cartPart: { strobeHigh: 200 } },
    ...either(
      (ok) => `li a0, 0xbf000000; ${ok ? "sb" : "sh"} t0, 0(a0); ${pause(100)} sb t0, 2(a0); ${pause(100)}`,
    ),
  },
];

const lineTimer = (target: number) => sw(0x1f801118, target) + sw(0x1f801114, 0x118) + sw("I_STAT", 0);
const WAITS: Pair[] = [
  {
    near: "a wait for a break on the DUART",
    correct: until("DUART_SRA", 0x80, "lbu"),
    faulty: until("DUART_SRA", 4, "lbu"),
  },
  { near: "a wait for /IRQ10", correct: until("I_STAT", 0x400), faulty: until("I_STAT", 0x80) },
  {
    near: "a wait for the serial port's interrupt",
    correct: until("I_STAT", 0x100),
    faulty: until("DUART_SRB", 8, "lbu"),
  },
  {
    near: "three seconds counted in lines",
    correct: lineTimer(47_000) + until("I_STAT", 0x20),
    faulty: until("I_STAT", 0x40),
  },
  {
    near: "a wait that has a way out",
    ...either(
      (ok) => `li a0, DUART_SRA; li a1, 0x80020000
      1: lw t1, 0(a1); lbu t0, 0(a0); ${ok ? "bnez t1, 2f" : "nop"}; andi t0, 4; beqz t0, 1b; nop; 2:`,
    ),
  },
].map((pair) => ({ ...pair, code: "spin", seconds: 2.6 }));

const open = (mr2 = 0x07, csr = 0xbb, enable = 0x05) =>
  sb("DUART_MRA", 0x13) + sb("DUART_MRA", mr2) + sb("DUART_CSRA", csr) + sb("DUART_CRA", enable);
const send = until("DUART_SRA", 4, "lbu") + sb("DUART_THRA", 0x41);
const sent = until("DUART_SRA", 8, "lbu");
const SERIAL: Pair[] = [
  {
    code: "duart-tx-full",
    near: "a write as soon as TxRDY is back",
    ...either((ok) => open() + send + (ok ? send : sb("DUART_THRA", 1)) + sent),
  },
  {
    code: "duart-tx-disabled",
    near: "a disable as soon as TxRDY is back",
    ...either(
      (ok) => open() + send + (ok ? until("DUART_SRA", 4, "lbu") : "") + sb("DUART_CRA", 8) + pause(100),
    ),
  },
  {
    code: "duart-rx-overrun",
    near: "four characters left unread",
    ...either((ok) => open(0x87) + send.repeat(ok ? 4 : 5) + sent),
  },
  {
    code: "duart-rx-misaligned",
    near: "a flush by reading, and then by command",
    ...either(
      (ok) =>
        `lbu t0, DUART_RHRA\n${sb("DUART_CRA", ok ? 0x20 : 0)}${open(0x87)}${send}${sent} lbu t0, DUART_RHRA`,
    ),
  },
  {
    code: "duart-no-clock",
    near: "the timer as a clock, never started",
    ...either(
      (ok) => sb("DUART_CTLR", 2) + sb("DUART_ACR", ok ? 0x60 : 0x30) + open(0x07, 0xdd) + send + pause(100),
    ),
  },
  {
    code: "duart-no-cts",
    near: "RTS control on a chip that has no CTS",
    setup: { expansion: { duart: "28-pin" } },
    ...either((ok) => open(ok ? 0x27 : 0x17) + send + pause(100)),
  },
  {
    code: "duart-command-conflict",
    near: "a reset of one half that enables the other",
    ...either((ok) => sb("DUART_CRA", ok ? 0x24 : 0x34)),
  },
  {
    code: "duart-commands-too-close",
    near: "commands back to back at the usual setting",
    ...either(
      (ok) =>
        `${sw("EXP2_DELAY", ok ? 0x00070777 : 0x00070000)} li a0, DUART_CRA; li t0, 0x20; li t1, 0x30; .balign 16; sb t0, 0(a0); sb t1, 0(a0)`,
    ),
  },
  {
    code: "duart-preset-too-small",
    near: "a preset of 2",
    ...either((ok) => `${sb("DUART_CTLR", ok ? 2 : 1)}${pause(40)} lbu t0, 0xbf80202e`),
  },
  {
    code: "sio1-tx-overrun",
    near: "a write as soon as there is room",
    ...either(
      (ok) =>
        store("sh", "SIO_MODE", 0x4e) +
        store("sh", "SIO_BAUD", 18) +
        store("sh", "SIO_CTRL", 0x27) +
        ((ok ? until("SIO_STAT", 1) : "") + sb("SIO_DATA", 0x41)).repeat(4),
    ),
  },
  {
    code: "redux-bad-message",
    near: "an empty message in the scratchpad's last byte",
    setup: { expansion: { reduxPorts: "always" } },
    ...either((ok) => sw(0x1f802084, ok ? 0x1f8003ff : 0x1f800400)),
  },
];

const dma = (channel: number, address: number | string, size: number, control: number) =>
  `${sw("DPCR", 0x0fffffff)}la t0, ${address}; sw t0, D${channel}_MADR
${sw(`D${channel}_BCR`, size)}${sw(`D${channel}_CHCR`, control)}
   li a0, D${channel}_CHCR; 7: lw t0, 0(a0); nop; sll t0, 7; bltz t0, 7b; nop\n`;
const GPU_OPEN = sw("GP0", 0xe3000000) + sw("GP0", 0xe407ffff);
const FILLS = 400;
const fill = sw("GP0", 0x02102030) + sw("GP0", 0) + sw("GP0", 0x01000200);
const flood = (wait: string) =>
  `${GPU_OPEN} li s0, ${FILLS}; 1: ${wait} ${fill} addiu s0, -1; bnez s0, 1b; nop`;
const CHIPS: Pair[] = [
  {
    code: "dma-outside-ram",
    near: "an ordering table that ends at address 0",
    ...either((ok) => dma(6, 0x0c, ok ? 4 : 5, 0x11000002)),
  },
  {
    code: "dma-outside-ram",
    near: "a transfer of RAM's last words",
    ...either((ok) => dma(5, 0x7ffff0, ok ? 4 : 5, 0x11000000)),
  },
  {
    code: "gpu-overrun",
    near: "a wait on bit 26",
    correct: flood(until("GPUSTAT", 1 << 26)),
    faulty: flood(""),
  },
  {
    code: "gpu-overrun",
    near: "a wait on bit 28",
    correct: flood(until("GPUSTAT", 1 << 28)),
    faulty: flood(""),
  },
  {
    code: "gpu-overrun",
    near: "commands by DMA in blocks, at the GPU's request",
    correct: `${GPU_OPEN}${sw("GP1", 0x04000002)} b 1f; nop
      list: .rept ${FILLS}; .word 0x02102030, 0, 0x01000200, 0; .endr
      1: ${dma(2, "list", ((FILLS / 4) << 16) | 16, 0x01000201)}`,
    faulty: flood(""),
  },
];

const FLASH: Pair[] = [
  {
    code: "flash-busy-fetch",
    near: "a call into the cart as soon as it has left ID mode",
    setup: { ...flashed("SST39SF040"), cart: { name: "cart", image: build("jr ra; nop").bytes } },
    seconds: 0.001,
    correct: `${command(0x90)}${command(0xf0)} li a0, ${CHIP}; jalr a0; nop`,
    faulty: `${command(0x90)} li a0, ${CHIP}; lbu zero, 0(a0); jalr a0; nop`,
  },
  {
    code: "flash-busy-write",
    near: "a suspend and two resumes during an erase",
    setup: flashed("AM29F040B"),
    ...either(
      (ok) =>
        command(0x80) +
        command(0x30) +
        pause(4000) +
        sb(CHIP, ok ? 0xb0 : 0xf0) +
        pause(1000) +
        sb(CHIP, 0x30).repeat(2),
    ),
  },
  {
    code: "flash-bad-command",
    near: "a reset before anything else",
    setup: flashed("SST39SF040"),
    ...either((ok) => sb(CHIP, ok ? 0xf0 : 0x90)),
  },
  {
    code: "flash-bad-command",
    near: "one ID routine for every part",
    setup: flashed("SST28SF040"),
    ...either((ok) => `${command(0x90)} lbu t0, ${CHIP}\n${command(ok ? 0xff : 0xf0)}`),
  },
  {
    code: "flash-id-too-soon",
    near: "a wait of just over 10 µs",
    setup: flashed("W29C020C"),
    ...either((ok) => `${command(0x90)} lbu zero, ${CHIP}\n${pause(ok ? 340 : 200)} lbu t0, ${CHIP}`),
  },
  {
    code: "flash-page-crossed",
    near: "a whole page",
    setup: flashed("AT28C256", 32),
    ...either((ok) => load(ok ? 0x40 : 0x41, 64) + DONE),
  },
  {
    code: "flash-partial-page",
    near: "part of a page that is erased",
    setup: flashed("SST29EE020"),
    ...either((ok) => command(0xa0) + load(ok ? 0x20000 : 0x1ff80, 5) + DONE),
  },
  {
    code: "flash-not-erased",
    near: "clearing more bits of a written byte",
    setup: flashed("SST39SF040"),
    ...either((ok) => command(0xa0) + sb(CHIP + 0x0e, ok ? 0x06 : 0x07) + DONE),
  },
  {
    code: "flash-protected",
    near: "an ID command to a protected chip",
    setup: flashed("SST28SF040"),
    ...either((ok) => sb(CHIP, ok ? 0x90 : 0x10) + sb(CHIP, ok ? 0xff : 0)),
  },
  {
    code: "flash-needs-12v",
    near: "a write to the board's latch",
    setup: flashed("CAT28F010"),
    ...either((ok) => sb(CHIP + (ok ? 0x60001 : 1), 0)),
  },
  {
    code: "xplorer-sram-off",
    near: "a write straight after the one that banks SRAM in",
    setup: flashed("SST29EE020"),
    ...either((ok) => sb(CHIP + 0x60001, ok ? 0x50 : 0x10) + sb(CHIP + 0x40000, 1)),
  },
];

test.each([...BUS, ...WAITS, ...SERIAL, ...CHIPS, ...FLASH])("$code: $near", (pair) => {
  expect(codesOf(pair.correct, pair)).toEqual([]);
  if (!pair.seconds) expect(machine.machine.halt).toEqual({ reason: "break" });
  expect(codesOf(pair.faulty, pair)).toContain(pair.code);
});

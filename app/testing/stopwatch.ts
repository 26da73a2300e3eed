/** Times a few instructions by the guest's own timer 0, as one would on a console. */
import { TestMachine } from "./test-machine.ts";

const PASSES = 12;
const machine = TestMachine.bare("");

export const nops = (count: number) => "nop;".repeat(count);

/** A load from a timer, and its use, after which no earlier store is still under way. */
export const FENCE = "lhu t8, 0x1124(s0); nop; move t8, t8;";

export interface Surroundings {
  /** Runs once. */
  setUp?: string;
  /** Runs before each pass. */
  before?: string;
  /** Routines that the body calls. */
  beside?: string;
  cart?: Uint8Array;
}

/**
 * What the timer reads straight after the body, having been reset straight before it: the least of several passes,
 * so that the code is in the cache and no refresh is met. s0 holds BF800000h, and the body leaves s5-s7 alone.
 */
export function reading(body: string, { setUp = "", before = "", beside = "", cart }: Surroundings = {}) {
  machine.load(
    `
    lui s0, 0xbf80; li s7, ${PASSES}; li s6, 0xffff
    ${setUp}
  pass:
    ${before}
    li t9, 100; addu t9, s7
  settle:
    bnez t9, settle; addiu t9, -1
    sh zero, 0x1104(s0)
    ${body}
    lhu s5, 0x1100(s0); nop
    sltu t9, s5, s6; beqz t9, slower; addiu s7, -1
    move s6, s5
  slower:
    bnez s7, pass; nop
    b done; nop
    ${beside}
  done:`,
    { cart: cart ? { name: "cart", image: cart } : null },
  );
  machine.finish();
  if (machine.exceptions.length > 0) throw new Error(JSON.stringify(machine.exceptions));
  return machine.register("s6");
}

/** The cycles for each call of a routine, with the 6 of the loop and the return, as Robert Peip averages them. */
export function perCall(routine: string, setUp = "", calls = 100) {
  const total = reading(`${FENCE} 1: jal routine; nop; bnez t7, 1b; addiu t7, -1`, {
    setUp,
    before: `li t7, ${calls}`,
    beside: `routine: ${routine}\njr ra; nop`,
  });
  return Math.floor(total / calls);
}

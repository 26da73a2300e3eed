import type { Instruction } from "../machine/cpu/instruction-table.ts";
import { GPR_NAMES } from "../machine/cpu/register-names.ts";
import type { Report } from "./diagnostics.ts";
import type { Emitted, Operation } from "./emitted.ts";
import { field, targetOf, ZERO } from "./encoding.ts";
import { outermost } from "./place.ts";

export function hasDelaySlot(operation: Operation | undefined): boolean {
  const trait = operation?.instruction.trait;
  return trait === "branch" || trait === "jump";
}

/** lwl and lwr merge into a load under way, which is why their `rtOut` does not count as read. */
function readsTooSoon(load: Operation, { instruction, word }: Operation): boolean {
  if (load.instruction.trait !== "load") return false;
  const register = field(load.word, "rtOut");
  const isRead = (operand: Instruction["operands"][number]): boolean =>
    (operand === "rs" || operand === "rt" || operand === "base") && field(word, operand) === register;
  return register !== ZERO && instruction.operands.some(isRead);
}

const HI_LO_WRITERS = new Map([
  ["mfhi", /^(?:multu?|divu?|mthi)$/],
  ["mflo", /^(?:multu?|divu?|mtlo)$/],
]);

function spoilsHiLo(read: Operation, next: Operation): boolean {
  return HI_LO_WRITERS.get(read.instruction.mnemonic)?.test(next.instruction.mnemonic) ?? false;
}

const SR = 12;
/** The top seven bits of every GTE command. */
const GTE_COMMAND = 0x25;

/** How many instructions must stand between two. */
function distanceNeeded(first: Operation, second: Operation): number {
  if (spoilsHiLo(first, second)) return 2;
  if (readsTooSoon(first, second)) return 1;
  const [writer, user] = [first.instruction.mnemonic, second.instruction.mnemonic];
  // SR's bit that enables the GTE takes effect late, as do writes to the GTE's own registers.
  const isGteCommand = second.word >>> 25 === GTE_COMMAND;
  if (writer === "mtc0")
    return field(first.word, "cop0") === SR && (isGteCommand || user.endsWith("c2")) ? 2 : 0;
  if (writer !== "mtc2" && writer !== "ctc2" && writer !== "lwc2") return 0;

  return isGteCommand || user === "mfc2" || user === "cfc2" || user === "swc2" ? 2 : 0;
}

/** The nops that `.set reorder` owes before `next`. It answers for a pair if either of them is in its care. */
export function nopsNeeded(last: Emitted | undefined, next: Operation, managed: boolean): number {
  let nops = 0;
  for (let earlier = last, between = 0; earlier && between < 2; earlier = earlier.before, between++) {
    if (managed || earlier.managed) nops = Math.max(nops, distanceNeeded(earlier, next) - between);
  }
  return nops;
}

function alwaysLeaves({ instruction: { trait, mnemonic }, word }: Operation): boolean {
  if (mnemonic === "beq") return field(word, "rs") === field(word, "rt");
  return trait === "jump" || (/^b(?:gez|gezal|lez)$/.test(mnemonic) && field(word, "rs") === ZERO);
}

/** Follows every path that the instruction words show, so a load in a delay slot is checked at the target. */
export function warnOfHazards(code: readonly Emitted[], report: Report): void {
  const byAddress = new Map<number, Emitted | undefined>();
  const following = new Map<Emitted, Emitted>();
  for (const emitted of code) {
    // Overlays share run addresses, and then a target is not known.
    byAddress.set(emitted.address, byAddress.has(emitted.address) ? undefined : emitted);
    if (emitted.before) following.set(emitted.before, emitted);
  }

  const successors = (emitted: Emitted, branch = emitted.before): Emitted[] => {
    const next = [following.get(emitted)];
    if (branch && hasDelaySlot(branch)) {
      if (alwaysLeaves(branch)) next.pop();
      const target = targetOf(branch.instruction, branch.word, branch.address);
      if (target !== undefined) next.push(byAddress.get(target));
    }
    return next.filter((successor) => successor !== undefined);
  };
  const warn = (at: Emitted, message: string): void => report.add("warning", message, at.statement);

  for (const first of code) {
    const { mnemonic, trait } = first.instruction;
    if (first.before && hasDelaySlot(first) && hasDelaySlot(first.before)) {
      warn(first, `this branch is in the delay slot of ${describe(first.before, first)}`);
    }
    if (trait === "load") {
      for (const second of successors(first).filter((next) => readsTooSoon(first, next))) {
        const register = GPR_NAMES[field(first.word, "rtOut")];
        warn(
          second,
          `load delay: ${register} still has its old value here, as ${describe(first, second)} delivers one instruction late`,
        );
      }
    } else if (HI_LO_WRITERS.has(mnemonic)) {
      const near = successors(first).flatMap((second) => [second, ...successors(second)]);
      for (const writer of near.filter((next) => spoilsHiLo(first, next))) {
        warn(
          writer,
          `MIPS I needs two instructions between ${describe(first, writer)} and this ${writer.instruction.mnemonic}, or the value read may be wrong`,
        );
      }
    }
  }
}

function describe({ instruction, statement }: Emitted, seenFrom: Emitted): string {
  const { file, line } = outermost(statement);
  const place = file === outermost(seenFrom.statement).file ? `on line ${line}` : `at ${file}:${line}`;
  return `the ${instruction.mnemonic} ${place}`;
}

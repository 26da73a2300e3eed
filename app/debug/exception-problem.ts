import { disassemble } from "../asm/disassemble.ts";
import type { ExceptionEntry } from "../machine/cpu/cop0.ts";
import { Cop0Register, EXCEPTION_NAMES, Exception } from "../machine/cpu/cop0-registers.ts";
import { hex } from "../machine/format.ts";
import type { Machine } from "../machine/machine.ts";
import type { Problem } from "../machine/probe.ts";

/** These are everyday events, or have been explained already by the bus. */
const UNREMARKABLE: readonly number[] = [
  Exception.interrupt,
  Exception.syscall,
  Exception.dataBus,
  Exception.fetchBus,
];

/** The codes of `break` that psx-spx lists. */
const Break = { firstPcdrv: 0x101, lastPcdrv: 0x107, overflow: 0x1800, byZero: 0x1c00 } as const;

function explainAddress({ pc, opcode }: ExceptionEntry, address: number): string {
  const isFetch = address === pc >>> 0;
  const alignment = !isFetch && ((opcode >>> 26) & 3) === 1 ? 2 : 4;
  if (address % alignment === 0) return `${hex(address)}h is kernel memory, and the CPU is in user mode.`;
  const remedy = isFetch
    ? "Check the register that was jumped through, and that the code is aligned."
    : "Align the data, or use ulw, ulh, usw or ush.";
  return `${hex(address)}h is not a multiple of ${alignment}. ${remedy}`;
}

function advice(entry: ExceptionEntry, badAddress: number): string {
  const unit = (entry.opcode >>> 26) & 3;
  switch (entry.code) {
    case Exception.loadAddress:
    case Exception.storeAddress:
      return explainAddress(entry, badAddress);
    case Exception.overflow:
      return "Use addu, addiu or subu, which wrap instead.";
    case Exception.coprocessorUnusable:
      return `Set bit ${28 + unit} of SR to enable COP${unit}.`;
    case Exception.reservedInstruction:
      return "The CPU has run into data, or the code was built for more than MIPS I.";
    default:
      return explainBreak(breakCode(entry.opcode));
  }
}

function breakCode(opcode: number): number {
  return (opcode >>> 6) & 0xfffff;
}

function explainBreak(code: number): string {
  if (code === Break.byZero) return "Compilers put this instruction behind a division by zero.";
  if (code === Break.overflow) return "Compilers put this instruction behind a division of -80000000h by -1.";
  return isPcdrv(code)
    ? "It is a PCDRV call, which needs a cart that serves it."
    : "It is there to stop the program: look for a failed assertion, or a trap that a compiler put in.";
}

function isPcdrv(code: number): boolean {
  return code >= Break.firstPcdrv && code <= Break.lastPcdrv;
}

/** Null for an exception that is no fault. */
export function exceptionProblem({ cpu, config }: Machine, entry: ExceptionEntry): Problem | null {
  const { code, pc, opcode, debug } = entry;
  if (debug || UNREMARKABLE.includes(code)) return null;
  if (code === Exception.breakpoint && isPcdrv(breakCode(opcode)) && config.cart) return null;
  const explain = (): string => {
    const instruction = opcode === 0 ? "" : ` (${disassemble(opcode >>> 0, pc >>> 0).text})`;
    const badAddress = cpu.cop0.registers[Cop0Register.badVaddr] >>> 0;
    return `Exception at ${hex(pc)}h${instruction}: ${EXCEPTION_NAMES[code]}. ${advice(entry, badAddress)}`;
  };
  return { code: "exception", explain };
}

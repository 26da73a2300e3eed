import { decode, field } from "../../asm/encoding.ts";
import { HI, LO } from "../../machine/core/registers.ts";
import { NO_LISTENER } from "../listener.ts";
import type { Recording } from "../recording.ts";
import { RA } from "../registers.ts";
import type { History } from "./history.ts";
import { type Find, searchBack } from "./search.ts";
import type { Journey } from "./travel.ts";

/** Bytes of memory or of a device (one, unless a length is given), or a place in `Registers.state.values`. */
export type WriteTarget = { address: number; length?: number } | { register: number };

export type Writer = "cpu" | "dma" | "user" | "loader";

function writesRegister(opcode: number, register: number): boolean {
  const instruction = decode(opcode >>> 0);
  if (!instruction) return false;
  const { mnemonic, operands } = instruction;
  if (/^(mult|div)u?$/.test(mnemonic)) return register === HI || register === LO;
  if (mnemonic === "mthi" || mnemonic === "mtlo") return register === (mnemonic === "mthi" ? HI : LO);
  if (mnemonic.endsWith("al")) return register === RA;
  return operands.some(
    (operand) => (operand === "rd" || operand === "rtOut") && field(opcode, operand) === register,
  );
}

/** The last write before the present. The caller sets the recording's listener and watches again afterwards. */
export function findLastWrite(
  recording: Recording,
  history: History,
  target: WriteTarget,
): Journey<Find<Writer> | null> {
  const { machine } = recording;
  const { watchList } = machine;
  const range = "address" in target ? { address: target.address, length: target.length ?? 1 } : null;
  const covers = (start: number, length: number): boolean => {
    if (!range) return false;
    const distance = watchList.canonical(range.address) - watchList.canonical(start);
    return distance < length && -distance < range.length;
  };
  let writer: Writer | null = null;
  let abandoned = false;
  const heard = (by: Writer): void => {
    writer = by;
    machine.stop();
  };

  const arm = (armed: boolean): void => {
    watchList.watch(armed && range ? [{ ...range, read: false, write: true }] : []);
    recording.listener = !armed
      ? NO_LISTENER
      : {
          ...NO_LISTENER,
          access: ({ write, address, size, pc }) =>
            write && covers(address, size) && heard(pc === null ? "dma" : "cpu"),
          exception: () => {
            abandoned = true;
          },
          outsideWrite: ({ by, memory, registers }) => {
            const inRegisters = "register" in target && registers.includes(target.register);
            if (inRegisters || memory.some(({ address, length }) => covers(address, length))) heard(by);
          },
        };
  };

  const sweep = (until: number): Find<Writer> | null => {
    if (writer) {
      // It was heard as the checkpoint was restored.
    } else if ("address" in target || machine.cpu.state.asleep) {
      history.advance("address" in target ? until : Math.min(machine.scheduler.nextDue, until));
    } else {
      const opcode = machine.cpu.opcodeAt(machine.pc & ~3) ?? 0;
      abandoned = false;
      history.advance(machine.cycle + 1);
      if (!abandoned && writesRegister(opcode, target.register)) writer ??= "cpu";
    }
    const what: Writer | null = writer;
    writer = null;
    return what && { what, instructions: machine.instructions - (what === "cpu" ? 1 : 0) };
  };

  return searchBack(machine, history, sweep, arm, machine.instructions);
}

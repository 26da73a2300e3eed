import type { ChipsInput } from "./chips/chips.ts";
import type { ExpansionInput } from "./expansion/input.ts";

/** What the CPU had begun and not finished at some instruction: a branch, a load, or sleep. */
export interface UnderWay {
  nextPc: number;
  slot: number;
  /** 0 for none. Its present value goes back into the load's delay, and until that ends it holds `beforeLoad`. */
  loadRegister: number;
  beforeLoad: number;
  asleep: boolean;
}

/** What a debugger may change. None of it takes guest time. */
export type Edit =
  /** RAM, the scratchpad or a ROM, a byte at a time. Cached copies of the bytes change too. */
  | { kind: "poke"; address: number; bytes: number[] }
  /** A store to a device's register, with its side effects. */
  | { kind: "writeRegister"; address: number; value: number; size: 1 | 2 | 4 }
  /** 0-31, then `HI` and `LO`. It replaces a load to that register that is still in its delay. */
  | { kind: "setRegister"; register: number; value: number }
  | { kind: "setCop0"; register: number; value: number }
  | { kind: "setPc"; value: number; underWay?: UnderWay };

/** Everything that reaches the machine from outside. The same inputs at the same cycles give the same run. */
export type MachineInput = ExpansionInput | ChipsInput | Edit;

export function isForChips(input: MachineInput): input is ChipsInput {
  return (
    input.kind === "pad" || input.kind === "dmaRequest" || ("channel" in input && input.channel === "sio1")
  );
}

export function isEdit(input: MachineInput): input is Edit {
  return ["poke", "writeRegister", "setRegister", "setCop0", "setPc"].includes(input.kind);
}

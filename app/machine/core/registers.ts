import type { Stateful } from "../state.ts";
import { LO, REGISTERS_AT, Slot } from "./wasm/layout.ts";
import type { Flow } from "./wasm/records.ts";

export { HI, LO, Slot } from "./wasm/layout.ts";

const RESET_VECTOR = 0xbfc00000;

/** What a program can see of the CPU, but for the coprocessors. Values are signed 32-bit integers. */
export class Registers implements Stateful {
  /** `values` holds the 32 general registers, then HI and LO. */
  readonly state: Flow & { readonly values: Int32Array };

  constructor(buffer: SharedArrayBuffer, flow: Flow) {
    this.state = Object.assign(flow, { values: new Int32Array(buffer, REGISTERS_AT, LO + 1) });
    this.jump(RESET_VECTOR);
  }

  jump(address: number): void {
    this.state.pc = address | 0;
    this.state.nextPc = (address + 4) | 0;
    this.state.slot = Slot.none;
  }

  /** Starts a load's delay. It cancels a load to the same register by putting back `before`. */
  delayLoad(register: number, value: number, before: number): void {
    this.state.values[register] = before;
    this.state.loadRegister = register;
    this.state.loadValue = value;
  }

  completeLoad(): void {
    const { state } = this;
    if (state.loadRegister !== 0) state.values[state.loadRegister] = state.loadValue;
    state.loadRegister = 0;
  }
}

import { BUILT_IN_CHANNELS } from "../machine/channels.ts";
import { CPU_HZ } from "../machine/clock.ts";
import { POLL_ABSENCE } from "../machine/core/wasm/layout.ts";
import type { Polling } from "../machine/core/wasm/records.ts";
import { Cop0Register } from "../machine/cpu/cop0-registers.ts";
import { hex } from "../machine/format.ts";
import type { Machine } from "../machine/machine.ts";
import { laneShift } from "../machine/memory.ts";
import type { Problem } from "../machine/probe.ts";
import { bitRange, describeField, fieldMask, getField, type Register } from "../machine/register-table.ts";
import type { Stateful } from "../machine/state.ts";
import { patienceFor } from "./patience.ts";
import { hasOtherExit, pollingLoop } from "./polling-loop.ts";

const LOOK_CYCLES = CPU_HZ / 8;

export interface Spin {
  pc: number;
  address: number;
  isForInput: boolean;
  /** "SIO_STAT: RX not empty (bit 1) to be set". */
  text: string;
}

function awaited(register: Register, value: number, mask: number | null): string {
  const fields = register.fields.filter((field) => mask !== null && fieldMask(field) & mask);
  if (fields.length === 0 || fields.length > 3) return `a change from ${hex(value, register.bytes * 2)}h`;
  const wishes = fields.map((field) =>
    field.bits === 1
      ? `${field.name} (bit ${field.low}) to be ${getField(field, value) ? "clear" : "set"}`
      : `${field.name} (bits ${bitRange(field)}) to change from ${describeField(field, value)}`,
  );
  return wishes.join(" or ");
}

/** Notices a loop that reads one register over and over, and works out what it is waiting for. */
export class SpinWatch implements Stateful {
  /** The core keeps it up to date. */
  readonly state: Polling;

  constructor(
    private readonly machine: Machine,
    private readonly problem: (problem: Problem, pc: number) => void,
  ) {
    this.state = machine.core.polling;
    const task = machine.scheduler.task("spinWatch", () => {
      this.look();
      task.after(LOOK_CYCLES);
    });
    task.after(LOOK_CYCLES);
  }

  /** Null unless the CPU has been in such a loop for a while. */
  get spin(): Spin | null {
    const { pc, address, word, since } = this.state;
    const register = this.machine.ioMap.at(address);
    if (!register || this.isAbsent || this.machine.cycle - since < 2 * LOOK_CYCLES) return null;
    const shift = laneShift(register.address);
    const tested = this.testedLanes();
    const mask = tested === null ? null : tested >>> shift;
    const value = (word >>> shift) & (-1 >>> (32 - register.bytes * 8));
    // A program that waits for its user is not at fault.
    const isForInput = BUILT_IN_CHANNELS.concat(this.machine.channels).some(
      ({ arrivalBits }) => (arrivalBits?.[register.name] ?? 0) & (mask ?? -1),
    );
    return { pc, address, isForInput, text: `${register.name}: ${awaited(register, value, mask)}` };
  }

  private get isAbsent(): boolean {
    return this.machine.cycle - this.state.last > POLL_ABSENCE;
  }

  private testedLanes(): number | null {
    const loop = pollingLoop(this.machine, this.state.pc);
    return loop && loop.bits << laneShift(this.state.address);
  }

  /** A poll that passes at once, again and again, reads as a stuck one does, but the CPU is then elsewhere. */
  private get hasLeftLoop(): boolean {
    const { machine } = this;
    const loop = pollingLoop(machine, this.state.pc);
    const places = [machine.pc, machine.cpu.cop0.read(Cop0Register.epc)];
    return loop !== null && !places.some((pc) => pc >>> 0 >= loop.first && pc >>> 0 <= loop.last);
  }

  private look(): void {
    const { state } = this;
    const { now } = this.machine.scheduler;
    if (this.isAbsent) state.address = 0;
    const tested = this.testedLanes();
    if (state.changed & (tested ?? -1) || this.hasLeftLoop) state.since = now;
    state.changed = 0;
    if (state.reported || tested === null) return;
    const seconds = patienceFor(state.address, tested, this.machine.expansion.fitted);
    if (now - state.since < seconds * CPU_HZ || hasOtherExit(this.machine, state.pc)) return;
    const { spin } = this;
    if (!spin || spin.isForInput) return;
    state.reported = true;
    const explain = (): string =>
      `The loop at ${hex(spin.pc)}h has read ${hex(spin.address)}h for ${seconds} seconds, waiting on ${spin.text}. ` +
      "Check that the device is fitted, and set up to do that.";
    this.problem({ code: "spin", explain }, spin.pc);
  }
}

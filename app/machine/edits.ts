import { CONTROL_REGISTERS } from "./bus/control-registers.ts";
import { crashReason } from "./bus/memory-control.ts";
import { Cop0Register } from "./cpu/cop0-registers.ts";
import { hex } from "./format.ts";
import type { Edit, UnderWay } from "./input.ts";
import type { MachineParts } from "./machine-parts.ts";
import { laneShift, physical } from "./memory.ts";

function refusePoke({ control, busDevices }: MachineParts, address: number): string | null {
  const region = control.decoder.decode(address);
  if (region.kind === "ram" || region.kind === "scratchpad") return null;
  const device = region.kind === "systemBus" ? busDevices[region.index] : null;
  if (device?.poke && device.holdsMemory?.(address & 0xffffff) !== false) return null;
  const there =
    region.kind === "locked" ? "Nothing is mapped" : `There is no memory to change (${region.title})`;
  return `${there} at ${hex(address)}h.`;
}

function refuseRegisterWrite({ control }: MachineParts, address: number, value: number): string | null {
  const { kind } = control.decoder.decode(address);
  if (kind !== "onChip" && kind !== "systemBus" && kind !== "cacheControl") {
    return `There is no register at ${hex(address)}h.`;
  }
  const register = CONTROL_REGISTERS.find(
    (candidate) => physical(candidate.address) === physical(address & ~3),
  );
  const reason = register && crashReason(register, value << laneShift(address), control.board);
  return reason ? `${hex(value)}h in ${register.name} would crash a console: ${reason}` : null;
}

/** Why the edit cannot be made, or null. */
export function checkEdit(machine: MachineParts, edit: Edit): string | null {
  switch (edit.kind) {
    case "poke":
      for (let index = 0; index < edit.bytes.length; index++) {
        const refusal = refusePoke(machine, edit.address + index);
        if (refusal) return refusal;
      }
      return null;
    case "writeRegister":
      return refuseRegisterWrite(machine, edit.address, edit.value);
    case "setRegister":
      if (edit.register === 0) return "The zero register cannot be changed.";
      return edit.register in machine.core.registers.state.values
        ? null
        : `There is no register ${edit.register}.`;
    case "setCop0":
      return Object.values<number>(Cop0Register).includes(edit.register)
        ? null
        : `COP0 has no register ${edit.register}.`;
    case "setPc":
      return null;
  }
}

/** Changes memory as a loader would, leaving the instruction cache as it is. */
export function writeMemory(machine: MachineParts, address: number, bytes: ArrayLike<number>): void {
  const { control, bus, busDevices, core } = machine;
  for (let index = 0; index < bytes.length; index++) {
    const at = (address + index) | 0;
    const region = control.decoder.decode(at);
    if (region.kind === "systemBus") busDevices[region.index].poke?.(at & 0xffffff, bytes[index]);
    else if (region.kind === "ram" || region.kind === "scratchpad") {
      core.memory.bytes[bus.memoryOffset(region, at)] = bytes[index];
    }
  }
}

function poke(machine: MachineParts, address: number, bytes: readonly number[]): void {
  const { cache } = machine.core;
  writeMemory(machine, address, bytes);
  for (const [index, byte] of bytes.entries()) cache.patch(physical(address + index), byte);
  cache.discardPrefetched();
}

function writeRegister(machine: MachineParts, address: number, value: number, size: 1 | 2 | 4): void {
  const { control, onChip, beats } = machine;
  const region = control.decoder.decode(address);
  const word = value << laneShift(address);
  if (region.kind === "cacheControl") control.write(address, word);
  else if (region.kind === "onChip") onChip[region.block].write(physical(address), word, size);
  else if (region.kind === "systemBus") {
    beats.write(region.index, physical(address), size, control.timings[region.index], word);
  }
}

function takeUp(
  { core, cpu }: MachineParts,
  { nextPc, slot, loadRegister, beforeLoad, asleep }: UnderWay,
): void {
  const { state } = core.registers;
  state.nextPc = nextPc;
  state.slot = slot;
  if (loadRegister !== 0) core.registers.delayLoad(loadRegister, state.values[loadRegister], beforeLoad);
  cpu.state.asleep = asleep;
}

export function applyEdit(machine: MachineParts, edit: Edit): void {
  const { cpu, core } = machine;
  const { state } = core.registers;
  switch (edit.kind) {
    case "poke":
      poke(machine, edit.address, edit.bytes);
      break;
    case "writeRegister":
      writeRegister(machine, edit.address, edit.value, edit.size);
      break;
    case "setRegister":
      state.values[edit.register] = edit.value;
      if (state.loadRegister === edit.register) state.loadRegister = 0;
      break;
    case "setCop0":
      // A debugger may also set the registers that a program can only read.
      if (edit.register === Cop0Register.epc) cpu.cop0.registers[edit.register] = edit.value;
      else cpu.cop0.write(edit.register, edit.value);
      cpu.modeChanged();
      break;
    case "setPc":
      core.registers.jump(edit.value);
      cpu.state.asleep = false;
      if (edit.underWay) takeUp(machine, edit.underWay);
      break;
  }
}

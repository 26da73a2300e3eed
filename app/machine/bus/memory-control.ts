import type { DeviceContext, OnChipDevice } from "../device.ts";
import { formatSize, hex } from "../format.ts";
import { fieldMask, getField, writableMask } from "../register-table.ts";
import type { Stateful } from "../state.ts";
import { AddressDecoder, type Board } from "./address-decoder.ts";
import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  type BusDeviceName,
  CACHE_FIELDS,
  CONTROL_REGISTERS,
  type ControlRegister,
  type ControlValues,
  DELAY_FIELDS,
  RAM_SIZE_FIELDS,
  USUAL_CONTROL_VALUES,
} from "./control-registers.ts";
import { type BusTiming, busTiming, dmaTiming } from "./timing.ts";

const ADDRESS_ERROR = fieldMask(DELAY_FIELDS.addressError);
const BY_ADDRESS = new Map(CONTROL_REGISTERS.map((register) => [register.address, register]));

/** Every device starts at its slowest delays. The other bits are not documented, so they start as usual. */
function resetValues(): ControlValues {
  const values = { ...USUAL_CONTROL_VALUES, COM_DELAY: 0, CACHE_CONTROL: 0 };
  const slowest = fieldMask(DELAY_FIELDS.readDelay) | fieldMask(DELAY_FIELDS.writeDelay);
  for (const { register } of Object.values(BUS_DEVICE_INFO)) values[register] |= slowest;
  return values;
}

/** Why a console would crash with this value in the register, or null. */
export function crashReason({ name }: ControlRegister, value: number, board: Board): string | null {
  if (name === "RAM_SIZE" && board.needsRamSizeBit3 && !getField(RAM_SIZE_FIELDS.required, value)) {
    return "bit 3 is clear, which crashes all but the earliest boards. Keep bit 3 set, or for a BIOS of such a console choose the board retail-early.";
  }
  if (name === "CACHE_CONTROL" && getField(CACHE_FIELDS.codeCache, value)) {
    if (getField(CACHE_FIELDS.refill, value) > 1)
      return "bit 9 is set while the cache is on. Keep bit 9 clear.";
  }
  const info = Object.values(BUS_DEVICE_INFO).find(({ register }) => register === name);
  const bits = getField(DELAY_FIELDS.addressBits, value);
  if (info?.maxAddressBits === undefined || bits <= info.maxAddressBits) return null;
  return (
    `a window of ${formatSize(2 ** bits)} overlaps other devices. ${info.title} takes at most ` +
    `${formatSize(2 ** info.maxAddressBits)}: set bits 16-20 to ${info.maxAddressBits} or less.`
  );
}

/** The registers at 1F801000h, RAM_SIZE and cache control, and the map and timings that follow from them. */
export class MemoryControl implements OnChipDevice, Stateful {
  readonly state: ControlValues = resetValues();
  decoder!: AddressDecoder;
  /** By a device's place in `BUS_DEVICES`. */
  timings!: readonly BusTiming[];
  dmaTimings!: readonly BusTiming[];

  constructor(
    private readonly context: DeviceContext,
    readonly board: Board,
    private readonly changed: () => void,
  ) {
    this.derive();
  }

  read(address: number): number {
    return this.peek(address);
  }

  peek(address: number): number {
    const { name } = registerAt(address);
    const undriven = name === "RAM_SIZE" ? fieldMask(RAM_SIZE_FIELDS.garbage) : 0;
    return this.state[name] | (this.context.access.floating & undriven);
  }

  write(address: number, word: number): void {
    const register = registerAt(address);
    const mask = writableMask(register.fields);
    let value = (this.state[register.name] & ~mask) | (word & mask);
    if (register.fields.includes(DELAY_FIELDS.addressError)) value &= ~(word & ADDRESS_ERROR);
    if (value >>> 0 === this.state[register.name]) return;
    const reason = crashReason(register, value, this.board);
    if (reason) {
      const write = `The write of ${hex(word)}h to ${register.name} (${hex(register.address)}h)`;
      this.context.halt({ reason: "crash", explanation: `${write} crashes a console: ${reason}` });
      return;
    }
    this.state[register.name] = value >>> 0;
    this.restored();
  }

  flagAddressError(device: BusDeviceName): void {
    const { register } = BUS_DEVICE_INFO[device];
    this.state[register] = (this.state[register] | ADDRESS_ERROR) >>> 0;
  }

  restored(): void {
    this.derive();
    this.changed();
  }

  private derive(): void {
    const { state } = this;
    const delays = BUS_DEVICES.map((device) => state[BUS_DEVICE_INFO[device].register]);
    this.decoder = new AddressDecoder(state, this.board);
    this.timings = delays.map((delay) => busTiming(delay, state.COM_DELAY));
    this.dmaTimings = delays.map((delay) => dmaTiming(delay, state.COM_DELAY));
  }
}

function registerAt(address: number): ControlRegister {
  return BY_ADDRESS.get((address & ~3) >>> 0) as ControlRegister;
}

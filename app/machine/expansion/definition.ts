/**
 * A device on the expansion port is one definition. The flags of `run`, the Board and Devices panels, the console's
 * channels, the analyser's lanes, the assembler's names, the address map and the stored state all follow from it.
 */
import type { BusDevice, DeviceContext } from "../device.ts";
import type { Channel, Pin } from "../probe.ts";
import type { Register } from "../register-table.ts";
import type { Parts, Stateful } from "../state.ts";
import type { Board } from "./boards.ts";
import type { SettingTable } from "./setting.ts";
import type { CartView } from "./view.ts";

export type { Channel, Pin };

/** What `read` and `peek` give to leave the data lines alone. A cart beneath the device then answers. */
export const UNDRIVEN = -1;

/** Addresses at which a device answers. Memory control still decides whether an access gets there. */
export interface Claim {
  /** Physical, within EXP1, EXP2 or EXP3 as the BIOS places them. */
  address: number;
  size: number;
  /** It answers only where no other device does, as a cart's ROM does. Other claims may not overlap. */
  yields?: boolean;
  /** The CPU waits for a store here instead of queueing it. Only an emulator's port can ask that. */
  isAwaited?: boolean;
  /** It answers even outside memory control's window. Only an emulator's port can. */
  ignoresWindow?: boolean;
}

/** What a device is given of the machine around it. `requestDma` and `irq` are its own pulls on shared lines. */
export interface DevicePort extends DeviceContext {
  /** Pulls /IRQ10 low, or lets go of it. */
  irq: (asserted: boolean) => void;
  /** Calls every device's `flush`. */
  flushOutput(): void;
}

/** Something that reaches a device from outside, as plain data, so that it can be logged and replayed. */
export interface DeviceInput {
  kind: string;
}

/** A line of the Devices panel. */
export type Fact = readonly [label: string, text: string];

/**
 * A device in a machine, just out of reset. It sees beats. `address` is A23-A0 and lies in one of its claims, and
 * data is as wide as the definition's `width`.
 */
export interface Device<Input = DeviceInput, View = unknown> extends Stateful, Omit<BusDevice, "isAwaited"> {
  /** Its state under several names, in place of `state` under the definition's `id`. */
  readonly parts?: Parts;
  read(address: number): number;
  /** `strobes` holds `WR0` and `WR1`. An 8-bit device only hears of beats with `WR0`. */
  write(address: number, data: number, strobes: number): void;
  /** What `read` would return, without its side effects. Undefined if it cannot tell, which shows as "??". */
  peek(address: number): number | undefined;

  /** Bytes for one of its channels. They wait until the program takes them, and those of a cable for its RTS too. */
  type?(channel: string, bytes: readonly number[], obeysRts?: boolean): void;
  /** How many still wait. A cable holds back while there are many. */
  waiting?(channel: string): number;
  /** Drops those that still wait. */
  cancelTyping?(channel: string): void;
  /** One of the definition's `inputs`, already checked. */
  apply?(input: Input): void;
  /** Prints what it holds but has not begun to send, for a run that ends for good. */
  flush?(): void;
  /** The `Turbo` flags that it puts in force. */
  turbo?(): number;

  /** By name, the registers that `peek` cannot show, such as those that are only written. */
  registerValues?(): Record<string, number>;
  facts?(): Fact[];
  /** Plain data for a panel of its own. */
  view?(): View;
}

/** A device's own settings, and the console that it is plugged into. */
export type Fitting<Settings> = Settings & { board: Board };

/** A button of the Devices panel, or with `takes` a box for numbers. */
export interface Control<Input = DeviceInput> {
  title: string;
  takes?: "byte" | "halfwords";
  input(values: number[]): Input;
}

/** The least and the most that a saved number can be at this cycle, by its path in the state. */
export type Bound = readonly [path: RegExp, range: (now: number) => readonly [least: number, most: number]];

/** All of a definition that is plain data, and so can be posted to the page. */
export interface DeviceDescription {
  /** Unique, and stable between releases, since stored state is keyed by it. */
  id: string;
  /** For people: "SCN2681 DUART". */
  name: string;
  /** What it is for, in a sentence. */
  summary?: string;
  /** The script that it was loaded from. */
  fileName?: string;
  /** Its data pins. */
  width: 8 | 16;
  registers?: readonly Register[];
  channels?: readonly Channel[];
  pins?: readonly Pin[];
  /** The codes of the problems that it reports. */
  problems?: readonly string[];
  /** By a register's name, the bits that only the world outside changes. A loop may wait on them for ever. */
  outsideBits?: Readonly<Record<string, number>>;
}

interface Definition<Settings, Input extends DeviceInput> extends DeviceDescription {
  settings?: SettingTable<Settings>;
  inputs?: InputChecks<Input>;
  controls?: readonly Control<Input>[];
  /** For the numbers in its state that can be more than a word, or more than 2^32 cycles ahead. */
  bounds?: readonly Bound[];
}

/** By kind, why an input would be refused, or null. */
export type InputChecks<Input extends DeviceInput> = {
  [Kind in Input["kind"]]: (input: Input & { kind: Kind }) => string | null;
};

export interface DeviceDefinition<Settings = unknown, Input extends DeviceInput = DeviceInput, View = unknown>
  extends Definition<Settings, Input> {
  /** Where it answers. With no claims it is not fitted. */
  claims(fitting: Fitting<Settings>): readonly Claim[];
  /** Called at each reset, and for trial runs. It makes its tasks here, under names that start with its `id`. */
  build(port: DevicePort, fitting: Fitting<Settings>): Device<Input, View>;
}

export interface Cart<Input = DeviceInput> extends Device<Input, CartView> {
  /** A copy of what it holds now, as an image that builds the same cart again. */
  contents?(): Uint8Array;
}

/**
 * A cart board, whose `id` is a value of `--cart-type`. It sees all of EXP1 that no other device claims, and no
 * other may claim its `registers`.
 */
export interface CartDefinition<Settings = unknown, Input extends DeviceInput = DeviceInput>
  extends Definition<Settings, Input> {
  /**
   * Where the cart's image goes. Flash may start blank, and what the guest writes to it outlasts a reset. A board
   * that holds nothing is fitted without an image, and shares EXP1 with no other device.
   */
  holds: "rom" | "flash" | "nothing";
  /** Why an image of this length cannot go on it, or null. */
  checkImage(settings: Settings, length: number): string | null;
  buildCart(port: DevicePort, settings: Settings, image: Uint8Array): Cart<Input>;
}

/** The bytes of these registers, for a device that answers nowhere else. */
export function claimRegisters(registers: readonly Register[]): Claim[] {
  return registers.map(({ address, bytes }) => ({ address, size: bytes }));
}

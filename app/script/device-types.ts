/** What a user's device is made of. The editor shows this file's types and comments, so it imports nothing. */

// biome-ignore lint/suspicious/noExplicitAny: a device that names no type for its state can still use it
type Untyped = any;

/** All that a device can reach of the machine. */
export interface Port<State = Untyped> {
  /** The device's own data. */
  state: State;
  /** CPU cycles since reset, at 33,868,800 a second. */
  readonly cycle: number;
  /** Calls `event(port, name)` after this many cycles, and one at least. It replaces a waiting event of that name. */
  after(cycles: number, name: string): void;
  /** Forgets the waiting event of that name, if there is one. */
  cancel(name: string): void;
  /** Pulls /IRQ10 low, or lets go of it. I_STAT latches the moment at which the line goes low. */
  irq(asserted: boolean): void;
  /** Drives DREQ5, the port's request to DMA channel 5. */
  dreq(asserted: boolean): void;
  /**
   * In `read`, promises that more reads here would give the same and change nothing, until another beat or an event.
   * A loop that polls here then runs at full speed, without calling the device.
   */
  steady(): void;
  /** Writes to the console channel that has the device's name: text as UTF-8, or a number as one byte. */
  print(textOrByte: string | number): void;
  /** Lists a mistake of the guest's under Problems. The machine runs on. */
  warn(message: string): void;
}

export interface DeviceField {
  name: string;
  /** One bit, as `3` or `"3"`, or a range, as `"7-0"`. */
  bits: string | number;
  /** What the field does, in a sentence. */
  meaning?: string;
  /** What each value means, from 0 up. */
  values?: readonly string[];
}

export interface DeviceRegister {
  /** In bytes from the device's address. */
  offset: number;
  /** Letters, digits and underscores. */
  name: string;
  /** A few words on what it is. */
  title?: string;
  /** 1, 2 or 4. The default is as wide as the device's data pins. */
  bytes?: number;
  /** `"read"`, `"write"` or, by default, `"read-write"`. */
  access?: string;
  fields?: readonly DeviceField[];
}

/** The default export of a device's file. It needs `read` or `write`. */
export interface Device<State = Untyped> {
  /** Shown wherever the device is, and the name of its console channel. */
  name: string;
  /** In EXP1, EXP2 or EXP3. Memory control still decides whether an access gets there. */
  address: number;
  /** In bytes. */
  size: number;
  /** Its data pins: 8, the default, or 16. */
  width?: number;
  /** For the register panel and the debugger. They do not change what the device does. */
  registers?: readonly DeviceRegister[];
  /** Plain data: numbers, strings, booleans, null, arrays, typed arrays and objects. A reset goes back to this. */
  state?: State;
  /** One beat. `offset` is in bytes. Return the data, or nothing to leave the bus alone. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement is a valid one
  read?(port: Port<State>, offset: number): number | undefined | void;
  /** What `read` would give, for the debugger. Whatever it changes is undone. */
  peek?(port: Port<State>, offset: number): number | undefined;
  /** One beat. `strobes` has bit 0 set for /WR0 (D7-D0), and bit 1 for /WR1 (D15-D8). */
  write?(port: Port<State>, offset: number, value: number, strobes: number): void;
  /** The time of a `port.after` has come. */
  event?(port: Port<State>, name: string): void;
  /** Called once, as the machine comes out of reset. */
  reset?(port: Port<State>): void;
  /** A byte was typed into its console channel. Return false to be offered it again after the next beat or event. */
  // biome-ignore lint/suspicious/noConfusingVoidType: as for read
  receive?(port: Port<State>, byte: number): boolean | void;
}

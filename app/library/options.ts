import type { PartOptions } from "../machine/bus/part-options.ts";
import type { PadButton } from "../machine/chips/pad.ts";
import type { VideoStandard } from "../machine/chips/video-timing.ts";
import type { ExpansionOptions } from "../machine/expansion/options.ts";
import type { InputChannel } from "../machine/probe.ts";
import type { Device } from "../script/device-types.ts";
import type { Assembled } from "./assemble.ts";
import type { GdbDriver } from "./gdb.ts";

export type { PadButton };

export interface NamedFile {
  name: string;
  bytes: Uint8Array;
  /** Where it came from, for messages. */
  path?: string;
}

/** A file in any format that `pioscope run` takes. In a list, the first brings the others: tracks, or symbols. */
export type FileOption = Uint8Array | NamedFile | readonly NamedFile[];

/** A device as an object, which runs as it is, or as a .js or .ts module, which runs in a sandbox. */
export type DeviceOption = Device | { name: string; source: string } | NamedFile | Uint8Array;

export interface DumpRange {
  address: number;
  length: number;
}

export interface Press {
  button: PadButton;
  /** Counted from reset. By default, now. */
  cycle?: number;
  /** How long it is held. By default, a quarter of a second. */
  cycles?: number;
}

/** What is typed and pressed. */
export interface InputOptions {
  /** Typed as fast as the program takes it. */
  input?: string | Uint8Array;
  /** Buttons of pad 1, also as `--press` writes them: "start@50000000". */
  press?: readonly (Press | string)[];
}

/** Given to `createMachine`, these hold for every `run` that does not give its own. */
export interface StopOptions {
  /** The most that this call runs for. By default, ten emulated seconds. 0 is no limit. */
  cycles?: number;
  /** Stops when any channel has printed this. */
  until?: string | Uint8Array;
  /** Read at the stop without side effects, also as `--dump` writes them: "0x80010000:16". */
  dump?: readonly (DumpRange | string)[];
  /** Paces the run at this many times a console's speed. 0, the default, is unthrottled. */
  speed?: number;
}

export interface RunOptions extends StopOptions, InputOptions {
  /** Stops the run as "interrupted". */
  signal?: AbortSignal;
  /** Gets what `pioscope run` prints: every channel as one stream. The run waits for a promise that it returns. */
  onOutput?(bytes: Uint8Array): unknown;
  /** False leaves the report's `tty` empty, so that a run without end takes no memory for it. */
  keepText?: boolean;
  /** Hands the machine to GDB, with no limit on cycles unless one is given. */
  gdb?: GdbDriver;
}

/** The options of `pioscope run`, in camelCase. */
export interface MachineOptions extends ExpansionOptions, PartOptions, InputOptions, StopOptions {
  /** By default, the built-in BIOS. */
  bios?: FileOption | Assembled;
  cart?: FileOption | Assembled;
  /** Started when the BIOS first reaches 80030000h. */
  exe?: FileOption | Assembled;
  /** ELF, .sym or .map files, for code that came as a raw image. */
  symbols?: Uint8Array | NamedFile | readonly (Uint8Array | NamedFile)[];
  disc?: FileOption;
  memoryCard?: FileOption;
  /** Devices of your own. */
  devices?: readonly DeviceOption[];
  video?: VideoStandard;
  forceHooks?: boolean;
  kernelTty?: boolean;
  /** Where typing goes. By default, the channel that the program speaks on. */
  inputChannel?: InputChannel;
}

/** As in the page, a BIOS of the user's and a disc are saved only by their hashes, unless they are asked for. */
export interface SaveOptions {
  bios?: boolean;
  disc?: boolean;
}

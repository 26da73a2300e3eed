/** The library: all that is public, and nothing else. docs/library.md is its manual. */

export type { Cycles, FileCoverage, ProfiledFunction, ProfiledLine } from "./debug/profile/figures.ts";
export { type Assembled, type AssembleOptions, AssemblyError, assemble } from "./library/assemble.ts";
export type { Breakpoint, BreakpointOptions, Trigger, WatchOptions } from "./library/breakpoints.ts";
export type { TraceQuery, Transaction } from "./library/bus.ts";
export type { Connection } from "./library/connection.ts";
export type { GdbDriver, GdbSession } from "./library/gdb.ts";
export { createMachine, type Machine, type Picture } from "./library/machine.ts";
export { OptionError } from "./library/option-checks.ts";
export type {
  DeviceOption,
  DumpRange,
  FileOption,
  MachineOptions,
  NamedFile,
  PadButton,
  Press,
  RunOptions,
  SaveOptions,
} from "./library/options.ts";
export type { Profile, ProfileRecording } from "./library/profile.ts";
export type { Diagnostic, Dump, Location, Report, StopName } from "./library/report.ts";
export type { StackFrame, Variable } from "./library/source.ts";
export type { TraceRecording, TraceRecordingOptions } from "./library/trace-recorder.ts";
export { CPU_HZ } from "./machine/clock.ts";
export type { Device, DeviceField, DeviceRegister, Port } from "./script/device-types.ts";

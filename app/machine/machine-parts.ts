import type { OnChipName } from "./bus/address-decoder.ts";
import type { Beats } from "./bus/beats.ts";
import type { Bus } from "./bus/bus.ts";
import type { MemoryControl } from "./bus/memory-control.ts";
import type { Trace } from "./bus/trace.ts";
import type { Core } from "./core/core.ts";
import type { Cpu } from "./cpu/cpu.ts";
import type { BusDevice, OnChipDevice } from "./device.ts";
import type { WatchList } from "./watch-list.ts";

/** A `Machine`, as the code that it is itself built from sees it. */
export interface MachineParts {
  readonly cycle: number;
  readonly pc: number;
  readonly core: Core;
  readonly cpu: Cpu;
  readonly bus: Bus;
  readonly beats: Beats;
  readonly control: MemoryControl;
  readonly trace: Trace;
  readonly watchList: WatchList;
  readonly onChip: Readonly<Record<OnChipName, OnChipDevice>>;
  readonly busDevices: readonly BusDevice[];
}

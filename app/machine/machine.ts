import type { OnChipName } from "./bus/address-decoder.ts";
import { Beats } from "./bus/beats.ts";
import { BiosRom } from "./bus/bios-rom.ts";
import { Bus } from "./bus/bus.ts";
import { BUS_DEVICES } from "./bus/control-registers.ts";
import { DmaMaster } from "./bus/dma-master.ts";
import { MemoryControl } from "./bus/memory-control.ts";
import { type BiosLayout, SparseBiosRom } from "./bus/sparse-bios-rom.ts";
import { Trace } from "./bus/trace.ts";
import { channelsOf } from "./channels.ts";
import { Chips, type Media } from "./chips/chips.ts";
import { VIDEO_BYTES } from "./chips/gpu/wasm/layout.ts";
import { InterruptController } from "./chips/interrupts.ts";
import { SOUND_RAM_BYTES } from "./chips/spu.ts";
import { Core } from "./core/core.ts";
import { Cpu } from "./cpu/cpu.ts";
import { Gte } from "./cpu/gte/gte.ts";
import type { BusDevice, CurrentAccess, DeviceContext, Halt, OnChipDevice } from "./device.ts";
import { applyEdit, checkEdit } from "./edits.ts";
import { BOARD_FACTS } from "./expansion/boards.ts";
import { ExpansionPort } from "./expansion/expansion-port.ts";
import { checkExpansionInput } from "./expansion/input.ts";
import { boardOf, type PortConfig, planPort } from "./expansion/plan.ts";
import { IdleLoops } from "./idle-loops.ts";
import { isEdit, isForChips, type MachineInput } from "./input.ts";
import { type IoMap, ioMapOf } from "./io-map.ts";
import { laneShift, SCRATCHPAD_OFFSET } from "./memory.ts";
import { NO_OBSERVER, type Observer } from "./observer.ts";
import { type Channel, type Probe, SILENT_PROBE } from "./probe.ts";
import { Scheduler } from "./scheduler.ts";
import { type Parts, restoreSnapshot, type Snapshot, type Stateful, takeSnapshot } from "./state.ts";
import { WatchList } from "./watch-list.ts";

/** What the console is built from. It never changes: a reset is a new machine. */
export interface MachineConfig extends Media, PortConfig {
  bios: Uint8Array;
  /** For the built-in BIOS. */
  biosLayout?: BiosLayout;
}

/** Who is listening, and the long-lived memory to build in. A machine that is given a core takes it over. */
export interface Attachments {
  probe?: Probe;
  observer?: Observer;
  core?: Core;
}

/** A PlayStation, just out of reset. */
export class Machine implements Stateful {
  /** An exit or a crash is final. A break lasts until the next `run`. */
  readonly state: { halt: Halt | null; access: CurrentAccess };
  readonly access: CurrentAccess;
  readonly scheduler = new Scheduler();
  readonly ramBytes: number;
  readonly core: Core;
  readonly trace: Trace;
  readonly observer: Observer;
  readonly context: DeviceContext;
  readonly watchList: WatchList;
  readonly control: MemoryControl;
  readonly chips: Chips;
  readonly expansion: ExpansionPort;
  /** Those that are fitted, with the likeliest console first. */
  readonly channels: readonly Channel[];
  readonly ioMap: IoMap;
  readonly onChip: Readonly<Record<OnChipName, OnChipDevice>>;
  /** In the order of `BUS_DEVICES`. */
  readonly busDevices: readonly BusDevice[];
  readonly beats: Beats;
  readonly bus: Bus;
  readonly cpu: Cpu;
  readonly idleLoops: IdleLoops;
  readonly parts: Parts;

  /** Throws a RangeError, before touching the attachments, if the cart does not fit or two devices clash. */
  constructor(
    readonly config: MachineConfig,
    attachments: Attachments = {},
  ) {
    const plan = planPort(config);
    const core = attachments.core ?? new Core();
    const { scheduler } = this;
    const { access, memory } = core;
    this.ramBytes = BOARD_FACTS[config.expansion.board].ramBytes;
    this.core = core;
    this.access = access;
    this.state = { halt: null, access };
    this.observer = attachments.observer ?? NO_OBSERVER;
    core.reset(this.ramBytes);
    this.trace = new Trace(memory.buffer);
    this.trace.clear();
    this.watchList = new WatchList(core, () => this.cpu.modeChanged());

    const interrupts = new InterruptController(access, (asking) => this.cpu.setHardwareInterrupt(asking));
    this.context = {
      scheduler,
      probe: attachments.probe ?? SILENT_PROBE,
      interrupts,
      access,
      halt: (halt, code) => this.haltWith(halt, code),
      sleep: () => this.cpu.sleep(),
      peekByte: (address) => this.peekByte(address),
      waitingStores: () => core.waitingStores(),
      turbo: () => this.expansion.turbo,
      allocate: (length) => core.allocate(length),
      remap: () => core.forgetSpans(),
      requestDma: (asserted) => this.chips.dma.requestForPort(asserted),
    };
    this.expansion = new ExpansionPort(this.context, config, plan);
    this.channels = channelsOf(this.expansion.fitted);
    this.ioMap = ioMapOf(this.expansion.fitted);
    const chipsMemory = {
      video: { memory: core.wasmMemory, at: core.allocate(VIDEO_BYTES).byteOffset },
      sound: core.allocate(SOUND_RAM_BYTES),
    };
    this.chips = new Chips(this.context, new DmaMaster(() => this), chipsMemory, config);

    this.control = new MemoryControl(this.context, boardOf(config, plan), () => this.bus.derive());
    const bios = config.biosLayout
      ? new SparseBiosRom(this.context, config.bios, config.biosLayout, config.video)
      : new BiosRom(this.context, config.bios);
    const { joy, sio1, dma, timers, gpu, mdec, spu, cdrom } = this.chips;
    const { exp1, exp2, exp3 } = this.expansion;
    const onBus = { exp1, exp2, exp3, bios, spu, cdrom };
    this.onChip = { memoryControl: this.control, interrupts, joy, sio1, dma, timers, gpu, mdec };
    this.busDevices = BUS_DEVICES.map((name) => onBus[name]);
    this.beats = new Beats(this.busDevices);
    this.bus = new Bus(this);
    const { watchList, observer } = this;
    const peekWord = (address: number): number | undefined => this.bus.peekWord(address);
    this.cpu = new Cpu({ core, gte: new Gte(), scheduler, watchList, observer, peekWord });

    this.idleLoops = new IdleLoops(this);

    const ram = memory.bytes.subarray(0, this.ramBytes);
    this.parts = {
      machine: this,
      scheduler,
      memory: { state: { ram, scratchpad: memory.bytes.subarray(SCRATCHPAD_OFFSET) } },
      memoryControl: this.control,
      bios,
      interrupts,
      ...this.cpu.parts,
      ...this.chips.parts,
      ...this.expansion.parts,
    };
  }

  /** Between two instructions no two moments share a cycle, so this also names a point in the run. */
  get cycle(): number {
    return this.core.pipeline.state.cycle;
  }

  /** An instruction that an exception or interrupt abandons counts too. */
  get instructions(): number {
    return this.core.pipeline.instructions;
  }

  /** The instruction that runs next. */
  get pc(): number {
    return this.core.registers.state.pc >>> 0;
  }

  get halt(): Halt | null {
    return this.state.halt;
  }

  /**
   * Runs to the first boundary between instructions at or after `until`, so `cycle + 1` is one step. How a run
   * is cut into calls makes no difference to it. False if it was stopped or halted first.
   */
  run(until: number): boolean {
    if (this.state.halt?.reason === "break") this.state.halt = null;
    return this.state.halt === null && this.idleLoops.run(until);
  }

  /** Ends `run` after the current instruction. For a probe or an observer to call. */
  stop(): void {
    this.cpu.stop();
  }

  /** Throws a RangeError that names the cause if `apply` would refuse this input. */
  check(input: MachineInput): void {
    const refusal = isEdit(input)
      ? checkEdit(this, input)
      : isForChips(input)
        ? null
        : checkExpansionInput(input);
    if (refusal) throw new RangeError(refusal);
  }

  /** Between runs only. Throws as `check` does, having changed nothing. */
  apply(input: MachineInput): void {
    this.check(input);
    if (isEdit(input)) applyEdit(this, input);
    else if (isForChips(input)) this.chips.apply(input);
    else this.expansion.apply(input);
  }

  /** How many bytes have been typed into a channel, and are not yet on its line. */
  waiting(channel: string): number {
    return channel === "sio1" ? this.chips.sio1.waiting : this.expansion.waiting(channel);
  }

  /** Without side effects. Undefined where a load would be a bus error, or a device cannot tell. */
  peekByte(address: number): number | undefined {
    const word = this.bus.peek(address | 0, 1);
    return word === undefined ? undefined : (word >>> laneShift(address)) & 0xff;
  }

  peekWord(address: number): number | undefined {
    const word = this.bus.peekWord(address);
    return word === undefined ? undefined : word >>> 0;
  }

  /** Between runs only. The trace is not part of it. */
  snapshot(): Snapshot {
    return takeSnapshot(this.parts);
  }

  /** The snapshot must come from a machine with the same config. */
  restore(snapshot: Snapshot): void {
    restoreSnapshot(this.parts, snapshot);
  }

  private haltWith(halt: Halt, code = "crash"): void {
    if (this.state.halt === null || this.state.halt.reason === "break") this.state.halt = halt;
    if (halt.reason === "crash") this.context.probe.problem({ code, explain: () => halt.explanation });
    this.cpu.stop();
  }
}

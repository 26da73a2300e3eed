import { CORE_WASM } from "virtual:core-wasm";
import { Memory } from "../memory.ts";
import { type Parts, restoreSnapshot, type Snapshot, takeSnapshot } from "../state.ts";
import { InstructionCache } from "./instruction-cache.ts";
import { Pipeline } from "./pipeline.ts";
import { Registers } from "./registers.ts";
import { type Place, sharedRecord } from "./shared-records.ts";
import type * as host from "./wasm/host.ts";
import type * as functions from "./wasm/index.ts";
import * as layout from "./wasm/layout.ts";
import type * as records from "./wasm/records.ts";

export const DEFAULT_TRACE_CAPACITY = 2 ** 20;

/** What the core asks of the bus, and of COP0. */
export type BusHost = Omit<typeof host, "breaksAt">;
export type BreakHost = Pick<typeof host, "breaksAt">;

let compiled: WebAssembly.Module | undefined;

/**
 * The WebAssembly and all that it touches. One core serves a succession of machines, which keeps the page's
 * view of RAM and of the trace valid from one reset to the next.
 */
export class Core {
  readonly wasm: typeof functions;
  readonly wasmMemory: WebAssembly.Memory;
  readonly memory: Memory;
  readonly registers: Registers;
  readonly pipeline: Pipeline;
  readonly cache: InstructionCache;
  readonly cpuBus: records.CpuBus;
  readonly dram: records.Dram;
  readonly systemBus: records.SystemBus;
  readonly access: records.DeviceAccess;
  readonly polling: records.Polling;
  readonly modes: records.Modes;
  readonly link: records.Link;
  readonly unfinished: records.Unfinished;
  readonly parts: Parts;
  /** The machine that has the core sets these. */
  busHost!: BusHost;
  breakHost!: BreakHost;
  private readonly place: Place = { at: 0 };
  private readonly stores: records.Store[];
  private readonly span: records.Span;
  private readonly cost: records.Cost;
  private readonly ownParts: Parts;
  private readonly powerOn: Snapshot;
  private allocated = 0;

  /** The capacity, in transactions, is a power of two. */
  constructor(traceCapacity = DEFAULT_TRACE_CAPACITY) {
    const pages = Math.ceil(
      (layout.TRACE_AT + (traceCapacity + 1) * layout.TRANSACTION_BYTES) / layout.PAGE_BYTES,
    );
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    const buffer = memory.buffer as unknown as SharedArrayBuffer;
    const view = new DataView(buffer);
    view.setInt32(layout.TRACE_AT + layout.TraceHeader.mask, traceCapacity - 1, true);
    view.setFloat64(layout.TRACE_AT + layout.TraceHeader.end, layout.END_BIAS, true);
    compiled ??= new WebAssembly.Module(CORE_WASM);
    this.wasm = new WebAssembly.Instance(compiled, { env: { memory }, host: this.imports() })
      .exports as unknown as typeof functions;

    const prefetch = sharedRecord(view, "Prefetch", { at: layout.PREFETCH_AT });
    this.wasmMemory = memory;
    this.memory = new Memory(buffer);
    this.registers = new Registers(buffer, sharedRecord(view, "Flow", { at: layout.FLOW_AT }));
    this.pipeline = new Pipeline(sharedRecord(view, "Time", { at: layout.TIME_AT }));
    this.cache = new InstructionCache(buffer, this.wasm, prefetch);
    this.cpuBus = sharedRecord(view, "CpuBus", { at: layout.BUS_AT });
    this.dram = sharedRecord(view, "Dram", { at: layout.DRAM_AT });
    this.systemBus = sharedRecord(view, "SystemBus", { at: layout.SYSTEM_BUS_AT });
    this.access = sharedRecord(view, "DeviceAccess", { at: layout.ACCESS_AT });
    this.polling = sharedRecord(view, "Polling", { at: layout.POLLING_AT });
    this.modes = sharedRecord(view, "Modes", { at: layout.MODES_AT });
    this.link = sharedRecord(view, "Link", { at: layout.LINK_AT });
    this.unfinished = sharedRecord(view, "Unfinished", { at: layout.UNFINISHED_AT });
    this.span = sharedRecord(view, "Span", this.place);
    this.cost = sharedRecord(view, "Cost", this.place);

    this.stores = Array.from({ length: layout.QUEUE_DEPTH }, (_, index) => {
      const state = sharedRecord(view, "Store", { at: layout.STORES_AT + index * layout.RECORD_BYTES });
      state.landsAt = layout.NEVER;
      return state;
    });
    this.dram.user = layout.RamUser.dma;
    this.polling.last = -2 * layout.POLL_ABSENCE;
    this.parts = {
      registers: this.registers,
      pipeline: this.pipeline,
      instructionCache: this.cache,
      prefetch: { state: prefetch },
      cpuBus: { state: this.cpuBus },
      ...Object.fromEntries(this.stores.map((state, index) => [`store${index}`, { state }])),
      dram: { state: this.dram },
      systemBus: { state: this.systemBus },
      dmaBurst: { state: sharedRecord(view, "Burst", { at: layout.BURST_AT }) },
    };
    const { access, polling, modes } = this;
    this.ownParts = {
      ...this.parts,
      access: { state: access },
      polling: { state: polling },
      modes: { state: modes },
    };
    this.powerOn = takeSnapshot(this.ownParts);
  }

  reset(ramBytes: number): void {
    const { marks, wordMarks } = this.memory;
    this.wasm.clear(0, ramBytes);
    this.wasm.clear(layout.SCRATCHPAD_OFFSET, layout.SCRATCHPAD_BYTES);
    for (const { byteOffset, length } of [marks, wordMarks]) this.wasm.clear(byteOffset, length);
    restoreSnapshot(this.ownParts, this.powerOn);
    this.modes.ramMask = ramBytes - 1;
    this.allocated = 0;
    this.forgetSpans();
  }

  /** Zeroed bytes in the core's memory, which last until the next reset. */
  allocate(length: number): Uint8Array {
    if (this.allocated + length > layout.CHIPS_BYTES)
      throw new RangeError("The BIOS and the devices hold more memory than there is room for.");
    const bytes = new Uint8Array(this.memory.buffer, layout.CHIPS_AT + this.allocated, length);
    this.wasm.clear(bytes.byteOffset, length);
    this.allocated += Math.ceil(length / 64) * 64;
    return bytes;
  }

  /** The virtual addresses of the stores for the system bus that have not had their turn yet, oldest first. */
  waitingStores(): number[] {
    const { head, waiting } = this.cpuBus;
    const addresses: number[] = [];
    for (let index = 0; index < waiting; index++) {
      const store = this.stores[(head + index) % layout.QUEUE_DEPTH];
      if (store.reach === layout.Reach.systemBus) addresses.push(store.virtualAddress);
    }
    return addresses;
  }

  /** These two give a view that lasts until either is called again. */
  spanAt(at: number): records.Span {
    this.place.at = at;
    return this.span;
  }

  costOf(shape: number): records.Cost {
    this.place.at = layout.COSTS_AT + shape * layout.RECORD_BYTES;
    return this.cost;
  }

  /** Makes the core ask again what lies at each address. */
  forgetSpans(): void {
    for (let at = layout.SPANS_AT; at <= layout.CODE_SPAN_AT; at += layout.RECORD_BYTES)
      this.spanAt(at).length = 0;
    this.link.romWords = 0;
    this.link.chipBytes = 0;
  }

  /** Makes a run return after the current instruction. */
  interrupt(): void {
    this.link.needsAttention = true;
    this.link.end = 0;
  }

  private imports(): typeof host {
    return {
      resolve: (address, at) => this.busHost.resolve(address, at),
      runTasks: (cycle) => this.busHost.runTasks(cycle),
      read: (device, address, size, cycle) => this.busHost.read(device, address, size, cycle),
      announce: (address, word, size) => this.busHost.announce(address, word, size),
      write: (device, address, word, size, registers, cycle) =>
        this.busHost.write(device, address, word, size, registers, cycle),
      refuse: (kind, address) => this.busHost.refuse(kind, address),
      watched: (address, word, size, isWrite) => this.busHost.watched(address, word, size, Boolean(isWrite)),
      traced: () => this.busHost.traced(),
      breaksAt: (address, isWrite) => this.breakHost.breaksAt(address, Boolean(isWrite)),
    };
  }
}

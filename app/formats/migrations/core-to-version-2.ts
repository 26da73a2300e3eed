/** Version 1 kept the write queue's timing and its stores to devices apart. Version 2 has a part for each place. */
import type { StoredRun, Tree } from "./step.ts";

interface OldQueue {
  busFreeAt: number;
  head: number;
  waiting: number;
  addresses: Int32Array;
  postedAt: Float64Array;
  doneAt: Float64Array;
}

interface OldStore {
  /** Null on the system bus. */
  block: string | null;
  device: number;
  address: number;
  virtualAddress: number;
  size: number;
  word: number;
  pc: number;
  delaySize: number;
  comDelay: number;
  landsAt: number;
}

const PLACES = 4;
const RAM_END = 0x800000;
const Reach = { ram: 1, onChip: 4, systemBus: 5 };
/** These follow the six devices of the system bus. */
const ON_CHIP = ["memoryControl", "joy", "sio1", "interrupts", "dma", "timers", "gpu", "mdec"];
const FIRST_ON_CHIP = 6;

/** The lengths of a store on the system bus, as version 1 worked them out when it got there. */
function lengthsOf({ size, delaySize, comDelay }: OldStore): Tree {
  const period = (bit: number): number => ((delaySize >> (8 + bit)) & 1) * ((comDelay >> (4 * bit)) & 15);
  const [recovery, hold, preStrobe] = [period(0), period(1), period(3)];
  const rest = Math.max(recovery - 1, 0);
  const beats = delaySize & 0x1000 ? (size === 4 ? 2 : 1) : size;
  const gap = rest + (recovery > 0 && hold > 0 ? 1 : 0);
  return {
    cycles: beats * (2 + Math.max(delaySize & 15, preStrobe) + hold + gap) - gap,
    tailCycles: rest + 1,
  };
}

function deviceStore(store: OldStore): Tree {
  const { block, address, size, delaySize, comDelay } = store;
  const onChip = ON_CHIP.indexOf(block ?? "");
  return {
    address,
    size,
    reach: block === null ? Reach.systemBus : Reach.onChip,
    device: block === null ? store.device : onChip < 0 ? -1 : FIRST_ON_CHIP + onChip,
    word: store.word | 0,
    pc: store.pc | 0,
    virtualAddress: store.virtualAddress | 0,
    registers: (delaySize & 0xffff) | (comDelay << 16),
    addressLines: address & 0xffffff,
    ...lengthsOf(store),
  };
}

function queueParts(
  queue: OldQueue,
  posted: { waiting: OldStore[]; inFlight: OldStore[] },
): StoredRun["parts"] {
  const { head, waiting, busFreeAt } = queue;
  const forDevices = posted.waiting.length + posted.inFlight.length;
  const parts: StoredRun["parts"] = { cpuBus: { freeAt: busFreeAt, head, waiting, forDevices } };
  const [toGo, toLand] = [[...posted.waiting], [...posted.inFlight]];
  for (let age = 0; age < PLACES; age++) {
    const place = (head + age) % PLACES;
    const address = queue.addresses[place];
    const state: Tree = {
      postedAt: queue.postedAt[place],
      doneAt: queue.doneAt[place],
      address,
      reach: Reach.ram,
    };
    const store = age >= waiting ? toLand.shift() : address >= RAM_END ? toGo.shift() : undefined;
    if (store) Object.assign(state, deviceStore(store));
    if (store && age >= waiting)
      Object.assign(state, { landsAt: store.landsAt, doneAt: Math.max(queue.doneAt[place], store.landsAt) });
    parts[`store${place}`] = state;
  }
  return parts;
}

function prefetchOf({
  count,
  addresses,
  opcodes,
}: {
  count: number;
  addresses: Int32Array;
  opcodes: Int32Array;
}): Tree {
  return {
    ...(count > 0 && { firstAddress: addresses[0], firstOpcode: opcodes[0] }),
    ...(count > 1 && { secondAddress: addresses[1], secondOpcode: opcodes[1] }),
  };
}

export function reshapeCore(parts: StoredRun["parts"]): StoredRun["parts"] {
  const { writeQueue, postedStores, fetchUnit, dma, ...rest } = parts as Record<string, never>;
  const { busFreeAt: at } = writeQueue as OldQueue;
  const { running } = dma as Tree;
  return {
    ...rest,
    ...queueParts(writeQueue, postedStores),
    prefetch: prefetchOf(fetchUnit),
    dma: { ...(dma as Tree), running: running ? { ...running, words: 0 } : null },
    // A burst that is under way goes on from the end of its last run.
    dmaBurst: { ramAt: at, beatsAt: at, releaseAt: at, againAt: at, row: -1 },
  };
}

import {
  ADDRESS_LINES,
  type BusDevice,
  type LineRange,
  OPEN_BUS,
  type PlainMemory,
  STEADY,
  UNSTEADY,
  type WholePort,
  WR0,
} from "../device.ts";
import { OPEN_HIGH_BYTE } from "./byte-device.ts";
import { type Claim, type Device, UNDRIVEN } from "./definition.ts";

export interface Occupant {
  device: Device;
  width: 8 | 16;
  claim: Claim;
}

/** Addresses, in A23-A0, at which the same devices answer. */
interface Segment {
  start: number;
  end: number;
  device: Device | null;
  /** The data lines that it leaves open. */
  open: number;
  isAwaited: boolean;
  /** What answers when it does not. */
  beneath: Segment | null;
}

const LINES_END = ADDRESS_LINES + 1;

/** A cart decodes no line above its own, so it also answers when EXP1 has been moved to the upper 8 MiB. */
function linesOf({ address, size }: Claim): [start: number, end: number] {
  const start = address & ADDRESS_LINES;
  return [start, start === 0 && size === LINES_END / 2 ? LINES_END : start + size];
}

function segment(start: number, end: number, [top, ...others]: readonly Occupant[]): Segment {
  return {
    start,
    end,
    device: top?.device ?? null,
    open: top?.width === 8 ? OPEN_HIGH_BYTE : 0,
    isAwaited: top?.claim.isAwaited ?? false,
    beneath: others.length > 0 ? segment(start, end, others) : null,
  };
}

function cutIntoSegments(occupants: readonly Occupant[]): Segment[] {
  const layers = occupants.toSorted((a, b) => Number(a.claim.yields ?? 0) - Number(b.claim.yields ?? 0));
  const edges = [...new Set([0, LINES_END, ...occupants.flatMap(({ claim }) => linesOf(claim))])];
  edges.sort((a, b) => a - b);
  const segments: Segment[] = [];
  for (const [index, start] of edges.slice(0, -1).entries()) {
    const here = layers
      .filter(({ claim }) => start >= linesOf(claim)[0] && start < linesOf(claim)[1])
      .filter(({ device }, at, all) => all.findIndex((other) => other.device === device) === at);
    const next = segment(start, edges[index + 1], here);
    const last = segments.at(-1);
    const isSame =
      last?.device === next.device &&
      last.isAwaited === next.isAwaited &&
      last.beneath?.device === next.beneath?.device;
    if (isSame) last.end = next.end;
    else segments.push(next);
  }
  return segments;
}

function readFrom({ device, open, beneath }: Segment, address: number): number {
  if (!device) return OPEN_BUS;
  const data = device.read(address);
  if (data !== UNDRIVEN) return open | (data & OPEN_BUS);
  return beneath ? readFrom(beneath, address) : OPEN_BUS;
}

function peekFrom({ device, open, beneath }: Segment, address: number): number | undefined {
  if (!device) return OPEN_BUS;
  const data = device.peek(address);
  if (data !== UNDRIVEN) return data === undefined ? data : open | (data & OPEN_BUS);
  return beneath ? peekFrom(beneath, address) : OPEN_BUS;
}

/** The address decoding of EXP1, EXP2 or EXP3: it hands each beat to the device that claims its address. */
export class RegionDecoder implements BusDevice {
  private readonly segments: readonly Segment[];
  /** An access asks several things of one address, and a loop polls one register. */
  private latest: Segment;

  constructor(occupants: readonly Occupant[]) {
    this.segments = cutIntoSegments(occupants);
    this.latest = this.segments[0];
  }

  read(address: number): number {
    return readFrom(this.at(address), address);
  }

  peek(address: number): number | undefined {
    return peekFrom(this.at(address), address);
  }

  write(address: number, data: number, strobes: number): void {
    const { device, open } = this.at(address);
    if (open === 0 || strobes & WR0) device?.write(address, data & ~open, strobes);
  }

  poke(address: number, byte: number): void {
    this.at(address).device?.poke?.(address, byte);
  }

  holdsMemory(address: number): boolean {
    const { device } = this.at(address);
    return device?.poke !== undefined && device.holdsMemory?.(address) !== false;
  }

  wholePort(address: number): WholePort | undefined {
    return this.at(address).device?.wholePort?.(address);
  }

  steadyUntil(address: number): number {
    const { device } = this.at(address);
    return device ? (device.steadyUntil?.(address) ?? UNSTEADY) : STEADY;
  }

  isAwaited(address: number): boolean {
    return this.at(address).isAwaited;
  }

  /** The core takes whole words from it, so it ends before a word that another device has a part of. */
  memoryAt(address: number): PlainMemory | null {
    const here = this.at(address);
    const memory = here.device?.memoryAt?.(address);
    if (!memory) return null;
    const start = (Math.max(memory.start, here.start) + 3) & ~3;
    const end = Math.min(memory.start + memory.length, here.end) & ~3;
    return address >= start && address < end ? { ...memory, start, length: end - start } : null;
  }

  registersAround(address: number): LineRange | null {
    const { segments } = this;
    const isPlain = (index: number): boolean => index in segments && !segments[index].device?.memoryAt;
    let first = segments.indexOf(this.at(address));
    let last = first;
    if (!isPlain(first)) return segments[first].device?.registersAround?.(address) ?? null;
    while (isPlain(first - 1)) first--;
    while (isPlain(last + 1)) last++;
    const start = segments[first].start & ~3;
    return { start, length: ((segments[last].end + 3) & ~3) - start };
  }

  private at(address: number): Segment {
    if (address >= this.latest.start && address < this.latest.end) return this.latest;
    const { segments } = this;
    let [low, high] = [0, segments.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (address < segments[middle].end) high = middle;
      else low = middle + 1;
    }
    this.latest = segments[low];
    return this.latest;
  }
}

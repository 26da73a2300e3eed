import { BUS_DEVICE_INFO, BUS_DEVICES } from "../machine/bus/control-registers.ts";
import { frameBits, type LineEvent } from "../machine/bus/lines.ts";
import { INFERRED_EDGES } from "../machine/bus/phases.ts";
import type { Transaction } from "../machine/bus/trace.ts";
import { type Turn, turnOf } from "../machine/bus/turns.ts";
import { lengthOf, segmentsOf } from "../machine/bus/waveform.ts";
import { BUILT_IN_PINS } from "../machine/channels.ts";
import { CPU_HZ, cyclesToNs } from "../machine/clock.ts";
import type { Line, Pin } from "../machine/probe.ts";
import { printable } from "./bytes.ts";
import { ChunkedText, type TextSink, type TraceWriter } from "./trace-writer.ts";

export interface VcdOptions {
  /** The cycle at which the file starts. What came earlier only sets the first levels. */
  from?: number;
  /** Two more edges in every cycle, busy or idle, which is most of the file. */
  clock?: boolean;
  /** For the header: what was running, say. */
  notes?: readonly string[];
  /** Those of the machine. The built-in ones are there in any case. */
  pins?: readonly Pin[];
}

/** In the order of `BUS_DEVICES`. */
export const SELECT_NAMES = BUS_DEVICES.map((device) => {
  const { chipSelect, title } = BUS_DEVICE_INFO[device];
  return `n${chipSelect?.slice(1) ?? title}`;
});
const STROBE_NAMES = ["nWR0", "nWR1", "nRD"];
const READ_STROBE = 4;
const ALL = -1;
const MOST_WIRES = 30;
/** From "%" to "~", since a code that starts with "#" or "$" would look like a time or a keyword. */
const [FIRST_CODE, CODES] = [0x25, 90];

function codeOf(number: number): string {
  const rest = number < CODES ? "" : codeOf(Math.floor(number / CODES) - 1);
  return String.fromCharCode(FIRST_CODE + (number % CODES)) + rest;
}

/** Up to 31 wires, lowest bit first. Each is a signal of its own, because sigrok reads no vectors. */
class Wires {
  levels: number;
  driven = ALL;
  known = ALL;
  /** Starts as no wire can be, both floating and known, so that every wire gets a first value. */
  private written = { levels: 0, driven: 0, known: ALL };
  private readonly codes: string[];
  private readonly mask: number;

  constructor(
    private readonly names: readonly string[],
    levels: number,
    nextCode: () => string,
  ) {
    this.levels = levels;
    this.codes = names.map(nextCode);
    this.mask = 2 ** names.length - 1;
  }

  /** Highest bit first, in which order GTKWave joins them into a bus. */
  declarations(): string[] {
    return this.names.map((name, bit) => `$var wire 1 ${this.codes[bit]} ${name} $end`).reverse();
  }

  changes(): string {
    const { driven, known, written } = this;
    const levels = this.levels & known;
    let changed =
      ((levels ^ written.levels) | (driven ^ written.driven) | (known ^ written.known)) & this.mask;
    if (changed === 0) return "";
    this.written = { levels, driven, known };
    let text = "";
    while (changed !== 0) {
      const bit = 31 - Math.clz32(changed);
      const unknown = (driven >> bit) & 1 ? "x" : "z";
      text += `${(known >> bit) & 1 ? (levels >> bit) & 1 : unknown}${this.codes[bit]}\n`;
      changed ^= 1 << bit;
    }
    return text;
  }
}

export function wireNameOf({ name, wire = name }: Pin): string {
  return wire.replace(/\W/g, "_");
}

function busNames(name: string, width: number): string[] {
  return Array.from({ length: width }, (_, bit) => `${name} [${bit}]`);
}

/** A word that began with a dollar sign could end the comment. */
function comment(text: string): string {
  return `$comment ${printable(text).replaceAll("$", "\\x24")} $end`;
}

interface Change {
  cycle: number;
  apply(): void;
}

/** A Value Change Dump of the pins, to the nearest nanosecond. */
export class VcdWriter implements TraceWriter {
  private readonly out: ChunkedText;
  private readonly groups: Wires[] = [];
  private codes = 0;
  private readonly clock: Wires | null;
  private readonly selects: Wires;
  private readonly strobes: Wires;
  private readonly address: Wires;
  private readonly data: Wires;
  /** By name, a line's wire, and whether it is low by its own level and inside a frame. */
  private readonly lines = new Map<Line, { wires: Wires; bit: number; level: boolean; frame: boolean }>();
  private readonly post: Wires;
  /** In order of time from `nextChange` on. */
  private changes: Change[] = [];
  private nextChange = 0;
  /** A word of a burst, which is written once it is known when the next one came, and the transaction before it. */
  private waiting: Transaction | null = null;
  private previous: Transaction | null = null;
  private busEnd = 0;
  private now: number;
  private writtenNs = -1;

  constructor(sink: TextSink, { from = 0, clock = false, notes = [], pins = [] }: VcdOptions = {}) {
    this.out = new ChunkedText(sink);
    this.now = from;
    this.clock = clock ? this.declare(["CLK"], 1) : null;
    this.selects = this.declare(SELECT_NAMES, ALL);
    this.strobes = this.declare(STROBE_NAMES, ALL);
    this.address = this.declare(busNames("A", 24), 0);
    this.data = this.declare(busNames("D", 16), 0);
    this.declareLines([...new Map([...BUILT_IN_PINS, ...pins].map((pin) => [pin.name, pin])).values()]);
    this.post = this.declare(busNames("POST", 8), 0);
    this.address.known = 0;
    this.post.known = 0;
    this.data.known = 0;
    this.data.driven = 0;
    const header = [
      "$version pioscope $end",
      ...[`Time is since reset, at ${CPU_HZ} cycles a second.`, INFERRED_EDGES, ...notes].map(comment),
      "$timescale 1 ns $end",
      "$scope module sbus $end",
      ...this.groups.flatMap((group) => group.declarations()),
      "$upscope $end",
      "$enddefinitions $end\n",
    ];
    this.out.write(header.join("\n"));
  }

  event(event: LineEvent): void {
    if (event.kind === "post") {
      this.book(event.cycle, () => {
        this.post.levels = event.value;
        this.post.known = ALL;
      });
    } else if (event.kind === "level") {
      this.book(event.cycle, () => this.setLine(event.line, "level", event.level));
    } else {
      for (const { from, level } of frameBits(event.frame)) {
        this.book(from, () => this.setLine(event.line, "frame", level));
      }
    }
  }

  transaction(transaction: Transaction): void {
    this.writeWaiting(transaction);
    this.waiting = transaction;
    if (!transaction.continues) this.writeWaiting(null);
  }

  skip(cycle: number): void {
    this.writeWaitingUpTo(Number.POSITIVE_INFINITY);
    this.advance(cycle);
  }

  finish(cycle: number): void {
    this.writeWaitingUpTo(cycle);
    // A reader gives the last change no width unless some time follows it.
    this.advance(Math.max(cycle, this.busEnd, Math.floor(this.now) + 1));
    this.out.write(`#${Math.max(Math.round(cyclesToNs(this.now)), this.writtenNs + 1)}\n`);
    this.out.flush();
  }

  private writeWaiting(next: Transaction | null): void {
    const { waiting, previous } = this;
    if (!waiting) return;
    for (let turn = 0; turn <= waiting.repeats; turn++) this.writeTurn(turnOf(waiting, turn, previous, next));
    this.previous = waiting;
    this.waiting = null;
  }

  /** The file may end inside a burst, whose next word then comes no sooner than this. */
  private writeWaitingUpTo(cycle: number): void {
    this.writeWaiting(this.waiting && { ...this.waiting, start: cycle });
  }

  private writeTurn(turn: Turn): void {
    const { selects, strobes, address, data } = this;
    const select = 1 << BUS_DEVICES.indexOf(turn.device);
    for (const segment of segmentsOf(turn)) {
      this.advance(turn.start + segment.offset);
      selects.levels = segment.selected ? ~select : ALL;
      selects.known = segment.selectKnown ? ALL : ~select;
      strobes.levels = ~(segment.writeStrobes | (segment.readStrobe ? READ_STROBE : 0));
      address.levels = segment.address;
      address.known = segment.addressKnown;
      data.levels = segment.data;
      data.driven = segment.driven;
      data.known = segment.known;
    }
    this.busEnd = turn.start + lengthOf(turn);
  }

  private declare(names: readonly string[], levels: number): Wires {
    const wires = new Wires(names, levels, () => codeOf(this.codes++));
    this.groups.push(wires);
    return wires;
  }

  private declareLines(pins: readonly Pin[]): void {
    for (let first = 0; first < pins.length; first += MOST_WIRES) {
      const group = pins.slice(first, first + MOST_WIRES);
      const names = group.map(wireNameOf);
      const wires = this.declare(names, ALL);
      for (const [place, { name, idle }] of group.entries()) {
        this.lines.set(name, { wires, bit: 1 << place, level: false, frame: false });
        this.setLine(name, "level", idle);
      }
    }
  }

  private setLine(name: Line, cause: "level" | "frame", level: 0 | 1): void {
    const line = this.lines.get(name);
    if (!line) return;
    const { wires, bit } = line;
    line[cause] = level === 0;
    wires.levels = line.level || line.frame ? wires.levels & ~bit : wires.levels | bit;
  }

  private book(cycle: number, apply: () => void): void {
    let at = this.changes.length;
    while (at > this.nextChange && this.changes[at - 1].cycle > cycle) at--;
    this.changes.splice(at, 0, { cycle, apply });
  }

  private advance(cycle: number): void {
    while (this.nextChange < this.changes.length && this.changes[this.nextChange].cycle <= cycle) {
      const change = this.changes[this.nextChange++];
      this.runClockTo(change.cycle);
      change.apply();
    }
    if (this.nextChange * 2 > this.changes.length) {
      this.changes = this.changes.slice(this.nextChange);
      this.nextChange = 0;
    }
    this.runClockTo(cycle);
  }

  private runClockTo(cycle: number): void {
    while (this.now < cycle) {
      const half = Math.floor(this.now * 2);
      if (this.clock) this.clock.levels = half % 2 === 0 ? 1 : 0;
      this.writeChanges();
      this.now = this.clock ? Math.min((half + 1) / 2, cycle) : cycle;
    }
  }

  private writeChanges(): void {
    let text = "";
    for (const group of this.groups) text += group.changes();
    if (text === "") return;
    const ns = Math.round(cyclesToNs(this.now));
    this.out.write(ns > this.writtenNs ? `#${ns}\n${text}` : text);
    this.writtenNs = ns;
  }
}

import { printable } from "../bytes.ts";
import { FormatError, type Remarks } from "../format-error.ts";
import { MAX_VCD_BITS } from "../limits.ts";
import { CaptureBuilder, type LogicCapture, periodOf, UNKNOWN_LEVEL } from "./logic-capture.ts";

const UNIT_NS: Readonly<Record<string, number>> = { s: 1e9, ms: 1e6, us: 1e3, ns: 1, ps: 1e-3, fs: 1e-6 };
const NOT_LOGIC = /^(?:real|realtime|shortreal|string|event)$/;
const MOST_DECLARATION_WORDS = 64;

/** sigrok-cli may put a line of its own first. */
export function looksLikeVcd(start: string): boolean {
  return (
    /^(?:META [^\n]*\n)*\s*\$(?:date|version|timescale|comment|scope|var)\s/.test(start) &&
    start.includes("$end")
  );
}

/** Besides the standard's four, VHDL simulators write weak and undefined levels. */
function levelOf(letter: string): number | null {
  if (letter === "0" || letter === "l" || letter === "L") return 0;
  if (letter === "1" || letter === "h" || letter === "H") return 1;
  return "xXzZuUwW-".includes(letter) ? UNKNOWN_LEVEL : null;
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestDivisor(b, a % b);
}

class VcdReader {
  private readonly builder = new CaptureBuilder();
  /** By its code, each variable's wires, lowest bit first. Several variables may share a code. */
  private readonly variables = new Map<string, number[][]>();
  private readonly scopes: string[] = [];
  private readonly word = /\S+/g;
  private wordAt = 0;
  private unitNs: number | null = null;
  private statedStepNs: number | null = null;
  private skipped = 0;
  private bits = 0;

  constructor(private readonly text: string) {}

  read(remarks: Remarks): LogicCapture {
    this.readHeader();
    if (this.unitNs === null)
      throw new FormatError(
        'This VCD does not say what its times mean. Add a line such as "$timescale 1 ns $end".',
      );
    if (this.skipped > 0)
      remarks.notes.push(`Left out what is no logic level: ${this.skipped} of its variables.`);
    return this.readChanges(this.unitNs);
  }

  private next(): string | null {
    const found = this.word.exec(this.text);
    // A search that fails starts the next from the top.
    if (!found) this.word.lastIndex = this.text.length;
    else this.wordAt = found.index;
    return found?.[0] ?? null;
  }

  private fault(what: string, word = ""): FormatError {
    let line = 1;
    for (let at = 0; at < this.wordAt; at++) if (this.text[at] === "\n") line++;
    return new FormatError(
      `Line ${line} of this VCD ${what.replace("%", () => `"${printable(word.slice(0, 40))}"`)}.`,
    );
  }

  private untilEnd(keyword: string): string[] {
    const words: string[] = [];
    const start = this.wordAt;
    for (let word = this.next(); word !== "$end"; word = this.next()) {
      if (word !== null && words.length < MOST_DECLARATION_WORDS) words.push(word);
      if (word !== null) continue;
      this.wordAt = start;
      throw this.fault("begins a % that has no $end, so the file may be cut short", keyword);
    }
    this.wordAt = start;
    return words;
  }

  private readHeader(): void {
    for (let keyword = this.next(); keyword !== null; keyword = this.next()) {
      if (!keyword.startsWith("$") || keyword === "$end") continue;
      const words = this.untilEnd(keyword);
      if (keyword === "$enddefinitions") return;
      if (keyword === "$var") this.declare(words);
      else if (keyword === "$scope") this.scopes.push(words[1] ?? "");
      else if (keyword === "$upscope") this.scopes.pop();
      else if (keyword === "$timescale") {
        const [, amount, unit] = /^(\d{1,9}(?:\.\d+)?)([munpf]?s)$/.exec(words.join("").toLowerCase()) ?? [];
        if (!(Number(amount) > 0))
          throw this.fault("has the timescale %, where one such as 1 ns belongs", words.join(" "));
        this.unitNs = Number(amount) * UNIT_NS[unit];
      } else if (keyword === "$comment") {
        this.statedStepNs ??= periodOf(/^Acquisition with .* at (.*)$/.exec(words.join(" "))?.[1] ?? "");
      }
    }
    throw new FormatError("This VCD has no $enddefinitions, so the file may be cut short.");
  }

  private declare([type, size, code, ...reference]: readonly string[]): void {
    if (reference.length === 0 || !/^\d+$/.test(size))
      throw this.fault("has a $var that is not a type, a width, a code and a name");
    const aliases = this.variables.get(code) ?? [];
    this.variables.set(code, aliases);
    if (NOT_LOGIC.test(type) || Number(size) === 0) {
      this.skipped++;
      return;
    }
    const whole = reference.join(" ").replace(" [", "[");
    const [, stem = whole, high, low = "0"] = /^(.{0,200})\[(-?\d+):(-?\d+)\]$/.exec(whole) ?? [];
    const way = Number(high) < Number(low) ? -1 : 1;
    const wires: number[] = [];
    for (let bit = 0; bit < Number(size); bit++) {
      const name = size === "1" && high === undefined ? whole : `${stem}[${Number(low) + way * bit}]`;
      const isTaken = this.builder.has(name) && this.scopes.length > 0;
      wires.push(this.builder.addWire(isTaken ? `${this.scopes.at(-1)}.${name}` : name));
    }
    aliases.push(wires);
  }

  /** A value with too few digits is filled out with zeros, or with its first digit if that is unknown. */
  private change(code: string | null, digits: string, ns: number): void {
    const aliases = code ? this.variables.get(code) : undefined;
    if (!code) throw this.fault("has a value for no wire, so the file may be cut short");
    if (!aliases) throw this.fault("sets the wire %, which no $var declares", code);
    const filler = levelOf(digits[0]) === UNKNOWN_LEVEL ? UNKNOWN_LEVEL : 0;
    for (const wires of aliases) {
      this.bits += wires.length;
      if (this.bits > MAX_VCD_BITS) {
        const limit = MAX_VCD_BITS.toLocaleString("en-US");
        throw new FormatError(
          `This VCD sets more bits than the limit of ${limit}. Leave out its widest vectors.`,
        );
      }
      for (let bit = 0; bit < wires.length; bit++) {
        const level = bit < digits.length ? levelOf(digits[digits.length - 1 - bit]) : filler;
        if (level === null) throw this.fault("has the value %, which is not binary", digits);
        this.builder.set(wires[bit], ns, level);
      }
    }
  }

  private readChanges(unitNs: number): LogicCapture {
    let first: number | null = null;
    let [time, step] = [0, 0];
    for (let word = this.next(); word !== null; word = this.next()) {
      const [letter, rest] = [word[0], word.slice(1)];
      if (letter === "#") {
        if (!/^\d+$/.test(rest) || !Number.isSafeInteger(Number(rest)))
          throw this.fault("has the time %, which cannot be read", word);
        if (Number(rest) < time) throw this.fault(`goes back in time from #${time} to %`, word);
        time = Number(rest);
      } else if (letter === "$") {
        // The others, such as $dumpvars, only bracket values.
        if (word === "$comment") this.untilEnd(word);
      } else if ("rRsS".includes(letter)) this.next();
      else {
        const isVector = letter === "b" || letter === "B";
        if (isVector ? rest === "" : levelOf(letter) === null)
          throw this.fault("has %, which is neither a time nor a value", word);
        first ??= time;
        step = greatestDivisor(time - first, step);
        this.change(isVector ? this.next() : rest, isVector ? rest : letter, time * unitNs);
      }
    }
    return this.builder.finish(
      (first ?? 0) * unitNs,
      time * unitNs,
      this.statedStepNs ?? (step || 1) * unitNs,
    );
  }
}

/** A Value Change Dump, with each vector as its single wires. Throws a `FormatError` that names the line. */
export function readVcd(text: string, remarks: Remarks = { notes: [], warnings: [] }): LogicCapture {
  return new VcdReader(text).read(remarks);
}

import { CPU_HZ } from "../../machine/clock.ts";
import type { Stateful } from "../../machine/state.ts";
import type { Output } from "../driver/driver.ts";
import type * as inside from "../driver/inside.ts";
import { askPeek, CYCLE, RESULT, SLOTS, WINDOW_BYTES } from "../driver/mailbox.ts";
import type { Outline } from "../driver/outline.ts";
import { lineIn, type Runner, type SavedData, ScriptFault } from "../runner.ts";
import { Engine, type Pointer, type Roots, Thrown } from "./engine.ts";
import { HEAP_MIB, type Image, SandboxMemory } from "./memory.ts";

/** A step is a turn of any loop in the engine, or a call there. One instruction of a script takes a few. */
export const LIMITS = {
  load: 1000e6,
  call: 250e6,
  peek: 500e3,
  summary: 5e6,
  /** What calls have taken comes back at this rate, so that a cycle costs the host a bounded amount. */
  perCycle: 4000,
};

/** `Date.now()` at reset: the first moment of 2000, UTC. */
const EPOCH_MS = Date.UTC(2000, 0, 1);

/** The name under which the engine knows the script. */
const FILE = "<device>";

const ENTRIES = [
  "connect",
  "adopt",
  "answer",
  "takeOutput",
  "summarise",
  "explain",
  "packData",
  "unpackData",
  "movePiece",
] as const;
type Entry = (typeof ENTRIES)[number] & keyof typeof inside;

export interface Program {
  driver: string;
  code: string;
  /** Names the engine, the driver and the code together. */
  build: string;
}

/** A script whose top level has run. Any number of sandboxes can start from it. */
export interface LoadedScript {
  outline: Outline;
  image: Image;
  roots: Roots;
  entries: Record<Entry, Pointer>;
  shared: Pointer;
}

class Excess extends ScriptFault {}

function faultOf(exceeded: Engine["exceeded"], line: number | null): ScriptFault {
  if (exceeded === "memory") return new Excess(`outgrew its ${HEAP_MIB} MiB of memory`, line);
  return new Excess("ran for too long: it loops, or does too much on every call", line);
}

/** For a jump back to a loop's start, QuickJS gives the line of what came before the loop. */
function loopFrom(code: string, line: number): number {
  const lines = code.split("\n").slice(line - 1);
  const isLoop = (text: string): boolean => /^[^/]*\b(for\s*\(|while\s*\(|do\s*\{)/.test(text);
  const first = lines.findIndex((text, index) => isLoop(text) || (index === 0 ? /\}/ : /[{}]/).test(text));
  return first >= 0 && isLoop(lines[first]) ? line + first : line;
}

/** A user's script in an engine of its own. */
export class Sandbox implements Runner {
  readonly memory: Stateful;
  mailbox = new Float64Array(SLOTS);
  private window = new Uint8Array();
  private entries = {} as LoadedScript["entries"];
  private readonly own = new SandboxMemory();
  private readonly engine: Engine;
  /** `credit` is the steps that were left at `cycle`. A trap leaves the engine's memory in pieces. */
  private readonly account = { credit: LIMITS.call, cycle: 0, isWrecked: false };
  private backup: Image | undefined;
  private isBackedUp = false;
  /** A panel peeks a thousand bytes at once. After one peek has run away, the rest of that moment's are not tried. */
  private stuckPeek: Excess | null = null;

  constructor(
    module: WebAssembly.Module,
    private readonly program: Program,
    script?: LoadedScript,
  ) {
    const now = (): number => EPOCH_MS + Math.floor((this.mailbox[CYCLE] * 1000) / CPU_HZ);
    this.engine = new Engine(module, this.own, now);
    this.memory = {
      state: { image: this.own.state, account: this.account },
      restored: () => {
        this.isBackedUp = false;
      },
    };
    if (!script) return;
    this.own.put(script.image);
    this.engine.roots = script.roots;
    this.entries = script.entries;
    this.share(script.shared);
  }

  /** For a sandbox that was given no script. Throws a ScriptFault. */
  start(): LoadedScript {
    const { driver, code } = this.program;
    const { engine, entries } = this;
    return this.guarded(LIMITS.load, () => {
      engine.start();
      const exports = engine.evaluate(driver, "<pioscope>");
      for (const name of ENTRIES) entries[name] = engine.property(exports, name);
      const [buffer, shared] = engine.newBuffer(SLOTS * 8 + WINDOW_BYTES);
      engine.call(entries.connect, buffer);
      this.share(shared);
      const module = engine.evaluate(code, FILE);
      this.refusePromises();
      const outline = JSON.parse(engine.takeString(engine.call(entries.adopt, module)));
      return { outline, image: this.own.copy(), roots: engine.roots, entries, shared };
    });
  }

  answer(): void {
    const { account } = this;
    const cycle = this.mailbox[CYCLE];
    const earned = Math.max(0, cycle - account.cycle) * LIMITS.perCycle;
    const credit = Math.min(LIMITS.call, account.credit + earned);
    this.isBackedUp = false;
    this.guarded(credit, this.callAnswer);
    account.cycle = cycle;
    account.credit = credit - this.engine.stepsTaken;
  }

  peek(cycle: number, offset: number): number {
    if (this.isBackedUp && this.stuckPeek) throw this.stuckPeek;
    this.stuckPeek = null;
    try {
      return this.undone(LIMITS.peek, () => {
        askPeek(this.mailbox, cycle, offset);
        this.callAnswer();
        return this.mailbox[RESULT];
      });
    } catch (fault) {
      if (fault instanceof Excess) this.stuckPeek = fault;
      throw fault;
    }
  }

  takeOutput(): Output[] {
    const { account } = this;
    this.isBackedUp = false;
    const output = this.guarded(account.credit, () => {
      const list = JSON.parse(this.ask("takeOutput"));
      return Array.isArray(list) ? list : [];
    });
    account.credit -= this.engine.stepsTaken;
    return output;
  }

  summarise(): [string, string][] {
    return this.undone(LIMITS.summary, () =>
      JSON.parse(this.ask("summarise")).map(([label, text]: unknown[]) => [`${label}`, `${text}`]),
    );
  }

  save(): SavedData {
    const image = this.account.isWrecked ? undefined : { build: this.program.build, ...this.own.copy() };
    try {
      return this.undone(LIMITS.load, () => {
        const [packed, lengths] = JSON.parse(this.ask("packData")) as [unknown, number[]];
        if (lengths.reduce((sum, length) => sum + length, 0) > this.own.bytes.length) throw new Error();
        const arrays = lengths.map((length) => new Uint8Array(length));
        this.moveArrays(arrays, true);
        return { json: JSON.stringify(packed), arrays, image };
      });
    } catch {
      return { json: null, arrays: [], image };
    }
  }

  load({ json, arrays, image }: SavedData): void {
    this.isBackedUp = false;
    if (image?.build === this.program.build) {
      this.own.put(image);
      return;
    }
    if (json === null)
      throw new Error("it was not plain data, so only the release that saved it can read it");
    this.guarded(LIMITS.load, () => {
      const lengths = JSON.parse(this.ask("unpackData", json));
      if (`${lengths}` !== `${arrays.map(({ length }) => length)}`) throw new Error("its arrays are damaged");
      this.moveArrays(arrays, false);
    });
  }

  private readonly callAnswer = (): void => {
    this.engine.release(this.engine.call(this.entries.answer));
    this.refusePromises();
  };

  private refusePromises(): void {
    if (this.engine.hasPendingJob) throw new ScriptFault("used a promise or await: to wait, use port.after");
  }

  private share(shared: Pointer): void {
    const { buffer } = this.own.wasm;
    this.mailbox = new Float64Array(buffer, shared, SLOTS);
    this.window = new Uint8Array(buffer, shared + SLOTS * 8, WINDOW_BYTES);
  }

  private ask(entry: Entry, text = ""): string {
    const { engine } = this;
    const argument = engine.newString(text);
    const result = engine.call(this.entries[entry], argument);
    engine.release(argument);
    return engine.takeString(result);
  }

  private moveArrays(arrays: readonly Uint8Array[], isOut: boolean): void {
    for (const [index, array] of arrays.entries()) {
      for (let start = 0; start < array.length; start += WINDOW_BYTES) {
        const piece = array.subarray(start, start + WINDOW_BYTES);
        if (!isOut) this.window.set(piece);
        this.ask("movePiece", JSON.stringify([index, start, isOut]));
        if (isOut) piece.set(this.window.subarray(0, piece.length));
      }
    }
  }

  private undone<Result>(steps: number, work: () => Result): Result {
    const { account, own } = this;
    const { isWrecked } = account;
    if (!this.isBackedUp) this.backup = own.copy(this.backup);
    this.isBackedUp = true;
    try {
      return this.guarded(steps, work);
    } finally {
      own.put(this.backup as Image);
      account.isWrecked = isWrecked;
    }
  }

  /** Throws a ScriptFault and nothing else, even if the script caught what it was sent. */
  private guarded<Result>(steps: number, work: () => Result): Result {
    const { engine } = this;
    if (this.account.isWrecked) throw new ScriptFault("cannot run after its crash");
    engine.allow(steps);
    try {
      const result = work();
      if (engine.hasExceeded()) throw faultOf(engine.exceeded, null);
      return result;
    } catch (error) {
      throw this.explain(error);
    }
  }

  private explain(error: unknown): ScriptFault {
    if (error instanceof ScriptFault) return error;
    const { engine } = this;
    const exceeded = engine.hasExceeded() ? engine.exceeded : null;
    if (error instanceof Thrown) {
      try {
        engine.allow(LIMITS.peek);
        const [text, stack] = JSON.parse(engine.takeString(engine.call(this.entries.explain, error.value)));
        const line = lineIn(`${stack}`, FILE);
        if (exceeded === "steps") return faultOf(exceeded, line && loopFrom(this.program.code, line));
        return exceeded ? faultOf(exceeded, line) : new ScriptFault(`threw ${`${text}`.slice(0, 300)}`, line);
      } catch {
        // What it threw cannot even be looked at.
      }
    }
    engine.unwind();
    this.account.isWrecked = true;
    if (exceeded) return faultOf(exceeded, null);
    return new ScriptFault(
      error instanceof Error ? `failed: ${error.message}` : "threw something unreadable",
    );
  }
}

/** QuickJS, through the C interface of quickjs-emscripten. Its only imports are the few functions below. */
import { STACK_TOP } from "virtual:quickjs";
import type { SandboxMemory } from "./memory.ts";

/** An address in the engine's memory. That of a JavaScript value must be given to `release`. */
export type Pointer = number;

interface Exports {
  fuel: WebAssembly.Global;
  stackPointer: WebAssembly.Global;
  construct(): void;
  malloc(bytes: number): Pointer;
  free(pointer: Pointer): void;
  QTS_NewRuntime(): Pointer;
  QTS_NewContext(runtime: Pointer, intrinsics: number): Pointer;
  QTS_RuntimeSetMaxStackSize(runtime: Pointer, bytes: number): void;
  QTS_RuntimeEnableInterruptHandler(runtime: Pointer): void;
  QTS_IsJobPending(runtime: Pointer): number;
  QTS_GetUndefined(): Pointer;
  QTS_NewString(context: Pointer, text: Pointer): Pointer;
  QTS_GetString(context: Pointer, value: Pointer): Pointer;
  QTS_FreeCString(context: Pointer, text: Pointer): void;
  QTS_NewArrayBuffer(context: Pointer, bytes: Pointer, length: number): Pointer;
  QTS_GetProp(context: Pointer, object: Pointer, name: Pointer): Pointer;
  QTS_Call(context: Pointer, callee: Pointer, self: Pointer, count: number, values: Pointer): Pointer;
  QTS_Eval(
    context: Pointer,
    code: Pointer,
    length: number,
    file: Pointer,
    detect: number,
    flags: number,
  ): Pointer;
  QTS_ResolveException(context: Pointer, result: Pointer): Pointer;
  QTS_FreeValuePointer(context: Pointer, value: Pointer): void;
}

/** Where the engine's own things are. They stay there in every image of its memory. */
export interface Roots {
  runtime: Pointer;
  context: Pointer;
  argument: Pointer;
  /** Given back when memory runs out, so that there is room to say where. */
  reserve: Pointer;
}

/** A JavaScript value that was thrown in the engine. */
export class Thrown {
  constructor(readonly value: Pointer) {}
}

const EVAL_AS_MODULE = 1;
/** Small enough that the engine's own check comes before the host's, whose depth varies. */
const STACK_BYTES = 128 * 1024;
const RESERVE_BYTES = 16 * 1024;
/** The steps past a call's allowance in which the engine can still stop by itself, and so give a line. */
const GRACE_STEPS = 5e6;
const TM_BYTES = 40;
const ENOSYS = 52;

export class Engine {
  /** Why the present call is being stopped. */
  exceeded: "steps" | "memory" | null = null;
  roots!: Roots;
  private readonly c: Exports;
  private fuel = 0;

  /** `now` gives the milliseconds of `Date.now`. */
  constructor(
    module: WebAssembly.Module,
    private readonly memory: SandboxMemory,
    now: () => number,
  ) {
    const imports = {
      a: memory.wasm,
      now,
      environment: () => ENOSYS,
      timeZone: () => {},
      // The engine reads only the offset from UTC.
      localTime: (_: bigint, tm: Pointer) => void memory.bytes.fill(0, tm, tm + TM_BYTES),
      shouldInterrupt: () => Number(this.hasExceeded()),
      grow: () => this.refuseMemory(),
      refused: () => {
        throw new Error("the engine gave up");
      },
    };
    this.c = new WebAssembly.Instance(module, { a: imports }).exports as unknown as Exports;
    memory.findBreak();
  }

  /** For an engine that is not given another's image and roots. */
  start(): void {
    const { c } = this;
    c.construct();
    const runtime = c.QTS_NewRuntime();
    c.QTS_RuntimeSetMaxStackSize(runtime, STACK_BYTES);
    c.QTS_RuntimeEnableInterruptHandler(runtime);
    const context = c.QTS_NewContext(runtime, 0);
    this.roots = { runtime, context, argument: c.malloc(4), reserve: c.malloc(4) };
    this.memory.words[this.roots.reserve / 4] = c.malloc(RESERVE_BYTES);
  }

  /** What follows may take this many steps. */
  allow(steps: number): void {
    this.exceeded = null;
    this.fuel = steps + GRACE_STEPS;
    this.c.fuel.value = this.fuel;
  }

  get stepsTaken(): number {
    return this.fuel - this.c.fuel.value;
  }

  get hasPendingJob(): boolean {
    return this.c.QTS_IsJobPending(this.roots.runtime) !== 0;
  }

  hasExceeded(): boolean {
    if (this.c.fuel.value < GRACE_STEPS) this.exceeded ??= "steps";
    return this.exceeded !== null;
  }

  /** After a trap, which leaves the stack as it was. */
  unwind(): void {
    this.c.stackPointer.value = STACK_TOP;
  }

  /** Gives the module's exports. Throws a Thrown. */
  evaluate(code: string, file: string): Pointer {
    const { c } = this;
    const [text, length] = this.putText(code);
    const [name] = this.putText(file);
    const result = c.QTS_Eval(this.roots.context, text, length, name, 0, EVAL_AS_MODULE);
    c.free(text);
    c.free(name);
    return this.checked(result);
  }

  /** Throws a Thrown. */
  call(callee: Pointer, argument: Pointer | null = null): Pointer {
    const { c, roots } = this;
    if (argument !== null) this.memory.words[roots.argument / 4] = argument;
    const count = argument === null ? 0 : 1;
    return this.checked(c.QTS_Call(roots.context, callee, c.QTS_GetUndefined(), count, roots.argument));
  }

  property(object: Pointer, name: string): Pointer {
    const key = this.newString(name);
    const value = this.c.QTS_GetProp(this.roots.context, object, key);
    this.release(key);
    return value;
  }

  newString(text: string): Pointer {
    const [bytes] = this.putText(text);
    const value = this.c.QTS_NewString(this.roots.context, bytes);
    this.c.free(bytes);
    return value;
  }

  /** Releases the value. */
  takeString(value: Pointer): string {
    const { bytes } = this.memory;
    const start = this.c.QTS_GetString(this.roots.context, value);
    const text = start ? new TextDecoder().decode(bytes.subarray(start, bytes.indexOf(0, start))) : "";
    this.c.QTS_FreeCString(this.roots.context, start);
    this.release(value);
    return text;
  }

  /** An ArrayBuffer of zeros, and the address of its bytes. */
  newBuffer(length: number): [value: Pointer, bytes: Pointer] {
    const bytes = this.c.malloc(length);
    this.memory.bytes.fill(0, bytes, bytes + length);
    return [this.c.QTS_NewArrayBuffer(this.roots.context, bytes, length), bytes];
  }

  release(value: Pointer): void {
    this.c.QTS_FreeValuePointer(this.roots.context, value);
  }

  private checked(result: Pointer): Pointer {
    const thrown = this.c.QTS_ResolveException(this.roots.context, result);
    if (thrown) throw new Thrown(thrown);
    return result;
  }

  private putText(text: string): [Pointer, length: number] {
    const bytes = new TextEncoder().encode(`${text}\0`);
    const pointer = this.c.malloc(bytes.length);
    if (!pointer) throw new Error("the text does not fit");
    this.memory.bytes.set(bytes, pointer);
    return [pointer, bytes.length - 1];
  }

  private refuseMemory(): number {
    const { words } = this.memory;
    const index = this.roots.reserve / 4;
    this.exceeded ??= "memory";
    this.c.free(words[index]);
    words[index] = 0;
    return 0;
  }
}

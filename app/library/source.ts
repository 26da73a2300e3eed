/** A machine in terms of its program's source. */
import { valueAt } from "../debug/source/access-path.ts";
import type { SourceDebugger } from "../debug/source/source-debugger.ts";
import { viewOf } from "../debug/source/variables.ts";
import type { Symbols } from "../debug/symbols.ts";
import { floatOf } from "../formats/dwarf/operations.ts";
import { messageOf } from "../formats/format-error.ts";
import { OptionError, ofType, whole } from "./option-checks.ts";
import type { Location } from "./report.ts";

export interface StackFrame extends Location {
  /** The next instruction of the innermost frame, and for the others where they will resume. */
  pc: number;
}

export interface Variable {
  /** As C spells it. */
  type: string;
  /** As C would write it, or "<optimised out>". */
  text: string;
  /** Of a number, a character, an enum or a pointer. A bigint if its type has 64 bits. */
  value: number | bigint | null;
  /** Null unless it is in memory. */
  address: number | null;
  size: number;
}

/** @internal */
export function stackFrames(source: SourceDebugger, symbols: Symbols): StackFrame[] {
  return source.stack().map(({ activation: { frame }, scopes, line }) => ({
    pc: frame.pc,
    ...(scopes.length > 0
      ? { function: scopes[0].name, file: line?.file.path ?? null, line: line?.line ?? null }
      : (symbols.locationOf(frame.at) ?? { function: null, file: null, line: null })),
  }));
}

/** @internal */
export function readVariable(
  source: SourceDebugger,
  symbols: Symbols,
  path: string,
  depth: number,
): Variable {
  ofType("string")(path, "A variable");
  const frames = source.stack();
  const frame = frames[whole(0, frames.length - 1)(depth, "frame")];
  try {
    const found = valueAt(path, frame, symbols);
    const { type, text, home } = viewOf(path, () => found);
    const bits = ["record", "array", "opaque"].includes(found.type.kind) ? null : found.integer();
    const isFloat = found.type.kind === "float";
    const value =
      typeof bits !== "bigint"
        ? null
        : isFloat
          ? floatOf(bits, found.size)
          : found.size > 4
            ? bits
            : Number(bits);
    return { type, text, value, address: home && "address" in home ? home.address : null, size: found.size };
  } catch (error) {
    throw new OptionError(messageOf(error));
  }
}

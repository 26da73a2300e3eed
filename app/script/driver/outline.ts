import { HANDLERS } from "./mailbox.ts";
import { pack } from "./packed-data.ts";

const FIELDS = ["name", "address", "size", "width", "registers"];

/** A definition as data that can leave the sandbox, to be checked outside it. */
export interface Outline {
  fields: Record<string, unknown>;
  /** Each handler that it has, with its line if the engine knows that, and otherwise 0. */
  lines: Record<string, number>;
  /** What is wrong with the parts that cannot leave. */
  fault: string | null;
}

function findFault(definition: Record<string, unknown>): string | null {
  for (const name of HANDLERS) {
    const handler = definition[name];
    if (handler === undefined) continue;
    if (typeof handler !== "function") return `${name} must be a function`;
    if (/Async|Generator/.test(handler.constructor.name))
      return `${name} must be an ordinary function: to wait, use port.after`;
  }
  const { state = {} } = definition;
  if (typeof state !== "object" || state === null) return "state must be an object";
  try {
    pack(state, [], "state");
    return null;
  } catch (error) {
    return (error as Error).message;
  }
}

export function outlineOf(exported: unknown): Outline {
  if (typeof exported !== "object" || exported === null) {
    const fault = "a device must be an object, as in: export default { name, address, size, read }";
    return { fields: {}, lines: {}, fault };
  }
  const definition = exported as Record<string, { lineNumber?: number } | undefined>;
  const present = HANDLERS.filter((name) => definition[name] !== undefined);
  return {
    fields: Object.fromEntries(FIELDS.map((name) => [name, definition[name]])),
    lines: Object.fromEntries(present.map((name) => [name, definition[name]?.lineNumber ?? 0])),
    fault: findFault(definition),
  };
}

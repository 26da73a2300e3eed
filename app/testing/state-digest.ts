import { createHash } from "node:crypto";
import type { Debugger } from "../debug/debugger.ts";

function digest(_: string, value: unknown) {
  if (typeof value === "number" && !Number.isFinite(value)) return `${value}`;
  return ArrayBuffer.isView(value)
    ? createHash("sha1")
        .update(value as Uint8Array)
        .digest("hex")
    : value;
}

/** Every part of the machine and of its recording, in a form that `toEqual` is quick with and explains well. */
export function stateOf({ recording, logs }: Debugger) {
  const states = Object.entries(recording.parts).map(([name, { state }]) => [name, state]);
  const held = Object.entries(logs.all).map(([name, log]) => [`${name} entries`, log.save()]);
  return JSON.parse(JSON.stringify(Object.fromEntries([...states, ...held]), digest));
}

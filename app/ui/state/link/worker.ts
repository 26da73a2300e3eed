import type { GroupName, WorkerApi } from "../../../worker/api.ts";
import { AlreadyReported } from "../../kit/notices.ts";

export type Call = (group: GroupName, method: string, args: unknown[]) => Promise<unknown>;

/** What a call rejects with when the worker has died. The restart tells the user, so nobody else need. */
export class WorkerGone extends AlreadyReported {}

let connected: ((call: Call) => void) | null = null;
let current: Promise<Call>;

/** Sends calls to this worker from now on. With null they wait, in order, for the next. */
export function routeCalls(call: Call | null): void {
  if (call) {
    connected?.(call);
    connected = null;
  } else if (!connected) {
    current = new Promise((resolve) => {
      connected = resolve;
    });
  }
}

routeCalls(null);

function lookUp<Shape extends object>(get: (name: string) => unknown): Shape {
  return new Proxy({}, { get: (_, name) => get(String(name)) }) as Shape;
}

export function apiOver(call: Call): WorkerApi {
  return lookUp<WorkerApi>((group) =>
    lookUp(
      (method) =>
        (...args: unknown[]) =>
          call(group as GroupName, method, args),
    ),
  );
}

/** The worker's methods, as listed in worker/api.ts: `await worker.run.step()`. It outlives any one worker. */
export const worker = apiOver((...request) => current.then((call) => call(...request)));

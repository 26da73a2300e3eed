import { transfer, wrap } from "comlink";
import { Trace } from "../../../machine/bus/trace.ts";
import type { WorkerApi } from "../../../worker/api.ts";
import type { WorkerEvent } from "../../../worker/events.ts";
import type { Endpoint } from "../../../worker/main.ts";
import { StatusBlock } from "../../../worker/status.ts";
import { hearCable } from "../cables/page-cable.ts";
import { showDevices } from "../devices.ts";
import { showSetup } from "../setup.ts";
import { useTrace } from "../status.ts";
import { StatusReader } from "./status-reader.ts";
import { takeWorker } from "./thread.ts";
import { apiOver, type Call, routeCalls, WorkerGone } from "./worker.ts";

/** No call keeps a living worker for this long. Opening a very large file comes nearest. */
const PATIENCE_MS = 30_000;

/**
 * Starts a worker, paused at reset, and points `worker` and the stores at it. If it later throws, vanishes or
 * hangs, it is ended, the calls that wait for it reject, and `died` is told why. `first` has the worker to
 * itself, so that what the user does meanwhile comes after it.
 */
export async function connect(
  died: (cause: string) => void,
  first: (api: WorkerApi) => Promise<void>,
): Promise<void> {
  const { worker: thread, failed } = takeWorker();
  const endpoint = wrap<Endpoint>(thread);
  const { port1: events, port2 } = new MessageChannel();
  const { lock, ...buffers } = await Promise.race([endpoint.connect(transfer(port2, [port2])), failed]);
  const reader = new StatusReader(new StatusBlock(buffers.status));
  const waiting = new Set<(error: Error) => void>();
  let isAlive = true;

  const die = (cause: string): void => {
    if (!isAlive) return;
    isAlive = false;
    thread.terminate();
    events.close();
    reader.close();
    routeCalls(null);
    for (const reject of waiting) reject(new WorkerGone(cause));
    died(cause);
  };
  thread.onerror = (event) => {
    event.preventDefault();
    die(event.message);
  };
  // The worker holds this lock for as long as it lives.
  void navigator.locks.request(lock, () => die("It ended without a word."));

  events.onmessage = ({ data: event }: MessageEvent<WorkerEvent>) => {
    if (event.kind === "setup") {
      showDevices(event.devices);
      showSetup(event.setup, event.replaced);
    }
    if (event.kind === "cable") hearCable(event);
    else if (event.kind === "stopped") reader.stopped(event.stop);
    else reader.read();
  };
  const call: Call = (group, method, args) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => die("It stopped answering."), PATIENCE_MS);
      waiting.add(reject);
      endpoint
        .call(group, method, ...args)
        .then(resolve, reject)
        .finally(() => {
          clearTimeout(timer);
          waiting.delete(reject);
        });
    });
  useTrace.setState({ trace: new Trace(buffers.trace) });
  await first(apiOver(call));
  if (!isAlive) throw new WorkerGone();
  routeCalls(call);
}

// Taken now, so that a test runner's fake timers cannot stop a run.
const { setImmediate, setTimeout, clearTimeout } = globalThis;

/** Lets the host hear its sockets, signals and timers. */
export function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate) {
      setImmediate(resolve);
      return;
    }
    // A browser holds a timer back for 4 ms, and a message not at all.
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export async function untilAborted(work: unknown, signal: AbortSignal | undefined): Promise<void> {
  let stop = (): void => {};
  const aborted = new Promise<void>((resolve) => {
    stop = resolve;
  });
  if (signal?.aborted) stop();
  signal?.addEventListener("abort", stop);
  await Promise.race([work, aborted]).finally(() => signal?.removeEventListener("abort", stop));
}

export async function sleep(milliseconds: number, signal: AbortSignal | undefined): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const slept = new Promise((resolve) => {
    timer = setTimeout(resolve, Math.min(milliseconds, 2 ** 31 - 1));
  });
  await untilAborted(slept, signal);
  clearTimeout(timer);
}

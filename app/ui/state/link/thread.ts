export interface Thread {
  worker: Worker;
  /** Rejects if its script cannot be loaded or run. */
  failed: Promise<never>;
}

let spare: Thread | null = null;

function start(): Thread {
  const worker = new Worker(new URL("../../../worker/main.ts", import.meta.url), {
    type: "module",
    name: "machine",
  });
  const failed = new Promise<never>((_, reject) => {
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Error(`The machine could not be started: ${event.message ?? "its script did not load"}.`));
    };
  });
  // Whoever takes the thread hears of it.
  failed.catch(() => {});
  return { worker, failed };
}

export function prestartWorker(): void {
  spare = start();
}

export function takeWorker(): Thread {
  const thread = spare ?? start();
  spare = null;
  return thread;
}

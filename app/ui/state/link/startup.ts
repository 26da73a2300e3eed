import { setupRecords, setupWithout, withoutAbsent } from "../../../formats/work.ts";
import type { WorkerApi } from "../../../worker/api.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { attempt, messageOf, notify } from "../../kit/notices.ts";
import { useBreakpoints } from "../breakpoints.ts";
import { plugInCablesAgain } from "../cables/page-cable.ts";
import { keepOfflineForDevices } from "../own-devices.ts";
import { usePreferences } from "../preferences.ts";
import { presentSetup } from "../setup.ts";
import { useSymbolFile } from "../symbols.ts";
import { setAside } from "../work/keeper.ts";
import { connect } from "./connection.ts";
import { WorkerGone, worker } from "./worker.ts";

/** A worker that dies this soon after a restart is left paused, since running it would only kill it again. */
const RELAPSE_MS = 10_000;

let restartedAt = Number.NEGATIVE_INFINITY;
let stored: Promise<PortableSetup | null>;
let failedStarts = 0;

const senders = {
  pace: () => attempt(worker.run.setPace(usePreferences.getState().pace)),
  breakpoints: () => attempt(worker.breakpoints.set(useBreakpoints.getState().breakpoints)),
  symbols: () => attempt(worker.setup.setSymbols(useSymbolFile.getState().file)),
};

function setAsideAll(setup: PortableSetup, cause: string): void {
  setAside(Object.entries(withoutAbsent(setupRecords(setup))).map(([key, value]) => ({ key, cause, value })));
}

/** A piece that the machine refuses is set aside first, so that its empty socket does not delete it. */
async function plugIn(api: WorkerApi, setup: PortableSetup | null): Promise<void> {
  const refusalOf = (changes: PortableSetup): Promise<string | null> =>
    api.setup.change(changes, false).then(
      () => null,
      (error) => (error instanceof WorkerGone ? Promise.reject(error) : messageOf(error)),
    );
  if (!setup || (await refusalOf(setup)) === null) return;
  const refused = await api.setup.refusals(setup);
  setAside(refused);
  const rest = setupWithout(setup, refused);
  const cause = await refusalOf(rest);
  if (cause !== null) setAsideAll(rest, cause);
}

async function prepare(run: boolean): Promise<void> {
  void attempt(worker.run.announce());
  await Promise.all([
    senders.pace(),
    useSymbolFile.getState().file && senders.symbols(),
    senders.breakpoints(),
  ]);
  if (run) await worker.run.resume();
}

async function restart(cause: string): Promise<void> {
  let setup = presentSetup() ?? (await stored);
  // The stored setup gets one more try, in case it is not what the worker died of.
  if (setup && !presentSetup() && ++failedStarts > 1) {
    setAsideAll(setup, `The machine's worker died as it was plugged in. ${cause}`);
    setup = null;
  }
  const relapsed = performance.now() - restartedAt < RELAPSE_MS;
  restartedAt = performance.now();
  notify({
    kind: "error",
    key: "worker",
    text: `The machine's worker has died, and has been restarted${relapsed ? ", paused" : ""}. Your work is intact.`,
    details: [cause],
  });
  await connect(died, (api) => plugIn(api, setup));
  plugInCablesAgain();
  await prepare(!relapsed);
}

function died(cause: string): void {
  void attempt(restart(cause));
}

function followStores(): void {
  usePreferences.subscribe((now, before) => now.pace !== before.pace && senders.pace());
  useBreakpoints.subscribe((now, before) => now.breakpoints !== before.breakpoints && senders.breakpoints());
  useSymbolFile.subscribe(senders.symbols);
}

/** Starts the machine with the stored setup, and from then on keeps the worker in step with the stores. */
export async function startMachine(reading: Promise<PortableSetup | null>): Promise<void> {
  stored = reading;
  keepOfflineForDevices();
  // Ahead of connecting, since a worker that dies at once is restarted without coming back here.
  void stored.then(followStores);
  await connect(died, async (api) => plugIn(api, await stored));
  await prepare(true);
}

import { BreakpointsApi } from "./breakpoints.ts";
import { ConsoleApi } from "./console.ts";
import { DevicesApi } from "./devices.ts";
import type { Group } from "./group.ts";
import { LogsApi } from "./logs.ts";
import { RunApi } from "./run.ts";
import type { Session } from "./session.ts";

type GroupClass = new (session: Session) => Group;

/**
 * All that the page can ask of the worker: `worker.run.pause()` on the page calls `RunApi.pause` here.
 *
 * To add a group, write a class that extends `Group` in a file of its own, and give it a line below. It is loaded
 * at its first call. Arguments and results are cloned, so they are plain data. Calls are served in the order
 * made, between slices of running. A method that changes anything ends with `session.changed()`, which
 * `session.input`, `reset`, `run` and `move` call themselves. What it throws, the page's call rejects with.
 */
const GROUPS = {
  run: async () => RunApi,
  console: async () => ConsoleApi,
  logs: async () => LogsApi,
  devices: async () => DevicesApi,
  breakpoints: async () => BreakpointsApi,
  cpu: async () => (await import("./cpu.ts")).CpuApi,
  source: async () => (await import("./source.ts")).SourceApi,
  memory: async () => (await import("./memory.ts")).MemoryApi,
  setup: async () => (await import("./setup.ts")).SetupApi,
  cables: async () => (await import("./cables.ts")).CablesApi,
  files: async () => (await import("./files.ts")).FilesApi,
} satisfies Record<string, () => Promise<GroupClass>>;

export type GroupName = keyof typeof GROUPS;

type Remote<Instance> = {
  [Name in keyof Instance]: Instance[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
};

/** The groups as the page sees them. */
export type WorkerApi = {
  [Name in GroupName]: Remote<InstanceType<Awaited<ReturnType<(typeof GROUPS)[Name]>>>>;
};

type Methods = Record<string, (...args: unknown[]) => unknown>;

export class Dispatcher {
  private readonly groups = new Map<GroupName, Group>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly session: Session) {}

  /** A method that is async holds up later calls only until its first `await`. */
  call(name: GroupName, method: string, args: unknown[]): Promise<unknown> {
    const group = this.queue.then(() => this.load(name));
    const result = group.then((loaded) => (loaded as unknown as Methods)[method](...args));
    this.queue = group.catch(() => {});
    return result;
  }

  private async load(name: GroupName): Promise<Group> {
    const group = this.groups.get(name) ?? new (await GROUPS[name]())(this.session);
    this.groups.set(name, group);
    return group;
  }
}

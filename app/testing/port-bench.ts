import { WR0 } from "../machine/device.ts";
import type { DeviceDefinition } from "../machine/expansion/definition.ts";
import { ExpansionPort } from "../machine/expansion/expansion-port.ts";
import { DEFAULT_EXPANSION_SETTINGS, type ExpansionSettings } from "../machine/expansion/settings.ts";
import type { DuartView } from "../machine/expansion/view.ts";
import { restoreSnapshot, type Snapshot, takeSnapshot } from "../machine/state.ts";
import { DeviceBench } from "./device-bench.ts";

export function bytesOf(text: string) {
  return [...text].map((character) => character.charCodeAt(0));
}

/** The expansion port on a bench, reached a byte at a time by physical address. */
export class PortBench extends DeviceBench {
  readonly port: ExpansionPort;

  constructor(
    settings: Partial<ExpansionSettings> = {},
    cart: Uint8Array | null = null,
    devices: DeviceDefinition[] = [],
  ) {
    super();
    this.port = new ExpansionPort(this, {
      expansion: { ...DEFAULT_EXPANSION_SETTINGS, ...settings },
      cart,
      devices,
    });
    // So every test of a problem also holds its device's definition to it.
    const { problem } = this.probe;
    const declared = this.port.fitted.flatMap(({ problems = [] }) => problems);
    this.probe.problem = (found) => {
      if (!declared.includes(found.code)) throw new Error(`No fitted device lists the problem ${found.code}`);
      problem(found);
    };
  }

  get now() {
    return this.scheduler.now;
  }

  get view() {
    const { port } = this;
    return { duart: port.view("duart") as DuartView | null, cart: port.cartView(), irq10: port.irq10.state };
  }

  /** A device's lines in the Devices panel, by their labels. */
  facts(id: string) {
    return Object.fromEntries(this.port.reading(id)?.facts ?? []);
  }

  get problemCodes() {
    return this.problems.map(({ code }) => code);
  }

  /** No task is booked. */
  get idle() {
    return this.scheduler.nextDue === Number.POSITIVE_INFINITY;
  }

  read(address: number) {
    return this.region(address).read(address & 0xffffff) & 0xff;
  }

  peek(address: number) {
    return (this.region(address).peek(address & 0xffffff) as number) & 0xff;
  }

  write(address: number, byte: number) {
    this.region(address).write(address & 0xffffff, byte, WR0);
  }

  /** Runs task by task until the condition holds, and returns the cycles that took. */
  until(condition: () => unknown) {
    const start = this.now;
    while (!condition()) {
      if (this.idle) throw new Error("The condition is false and nothing more will happen");
      this.scheduler.runNext();
    }
    return this.now - start;
  }

  settle() {
    return this.until(() => this.idle);
  }

  snapshot() {
    return takeSnapshot({ scheduler: this.scheduler, ...this.port.parts });
  }

  restore(snapshot: Snapshot) {
    restoreSnapshot({ scheduler: this.scheduler, ...this.port.parts }, snapshot);
  }

  private region(address: number) {
    if (address >= 0x1fa00000) return this.port.exp3;
    return address >= 0x1f802000 ? this.port.exp2 : this.port.exp1;
  }
}

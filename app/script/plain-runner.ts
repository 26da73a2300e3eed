import { restoreSnapshot, type Stateful, takeSnapshot } from "../machine/state.ts";
import type { Device } from "./device-types.ts";
import { Driver, type Output } from "./driver/driver.ts";
import { askPeek, RESULT, SLOTS } from "./driver/mailbox.ts";
import { pack, unpack } from "./driver/packed-data.ts";
import { summaryOf } from "./driver/summary.ts";
import { type Runner, type SavedData, ScriptFault } from "./runner.ts";

/** Runs a device that the library's caller gave as an object. It is their own code, so it has no sandbox. */
export class PlainRunner implements Runner {
  readonly mailbox = new Float64Array(SLOTS);
  readonly memory: Stateful;
  private readonly driver: Driver;

  constructor(device: Device<unknown>) {
    this.driver = new Driver(device, structuredClone(device.state ?? {}), this.mailbox);
    this.memory = { state: this.driver.data };
  }

  answer(): void {
    try {
      this.driver.answer();
    } catch (error) {
      throw new ScriptFault(`threw ${String(error)}`);
    }
  }

  peek(cycle: number, offset: number): number {
    const { memory, mailbox } = this;
    const before = takeSnapshot({ memory });
    try {
      askPeek(mailbox, cycle, offset);
      this.answer();
      return mailbox[RESULT];
    } finally {
      restoreSnapshot({ memory }, before);
      this.driver.dropChanges();
    }
  }

  takeOutput(): Output[] {
    return this.driver.takeOutput();
  }

  summarise(): [string, string][] {
    return summaryOf(this.driver.data);
  }

  save(): SavedData {
    const arrays: Uint8Array[] = [];
    const json = JSON.stringify(pack(this.driver.data, arrays, "port"));
    return { json, arrays: arrays.map((array) => array.slice()) };
  }

  load({ json, arrays }: SavedData): void {
    const targets: Uint8Array[] = [];
    if (json === null) throw new Error("it was not plain data");
    unpack(JSON.parse(json), this.driver.data, targets);
    if (targets.length !== arrays.length) throw new Error("its arrays are damaged");
    for (const [index, target] of targets.entries()) target.set(arrays[index]);
  }
}

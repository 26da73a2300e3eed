import type { TtyChannel } from "../../../machine/probe.ts";
import type { CableEvent } from "../../../worker/events.ts";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../link/worker.ts";

const pluggedIn = new Map<number, PageCable>();
let numbered = 0;

/** A cable from a channel of the worker's machine to something that the page can reach. */
export class PageCable {
  private readonly id = ++numbered;
  private readonly untaken = new Map<number, () => void>();

  constructor(
    private readonly channel: TtyChannel,
    private readonly onData: (bytes: Uint8Array) => void,
  ) {
    pluggedIn.set(this.id, this);
    this.plugIn();
  }

  /** For a new worker too, which has lost what the last one held. */
  plugIn(): void {
    this.release();
    void attempt(worker.cables.plugIn(this.id, this.channel));
  }

  /** Settles once the machine has had them, or they are lost. */
  write(bytes: Uint8Array): Promise<void> {
    if (!pluggedIn.has(this.id)) return Promise.resolve();
    const ticket = ++numbered;
    void attempt(worker.cables.write(this.id, ticket, bytes));
    return new Promise((taken) => this.untaken.set(ticket, taken));
  }

  unplug(): void {
    pluggedIn.delete(this.id);
    this.release();
    void attempt(worker.cables.unplug(this.id));
  }

  hear({ printed, taken = 0 }: CableEvent): void {
    if (printed) this.onData(printed);
    this.untaken.get(taken)?.();
    this.untaken.delete(taken);
  }

  private release(): void {
    for (const taken of this.untaken.values()) taken();
    this.untaken.clear();
  }
}

export function hearCable(event: CableEvent): void {
  pluggedIn.get(event.id)?.hear(event);
}

export function plugInCablesAgain(): void {
  for (const cable of pluggedIn.values()) cable.plugIn();
}

import { Cable } from "../debug/cable.ts";
import type { TtyChannel } from "../machine/probe.ts";
import { Group } from "./group.ts";

/** Cables that lead out of the page, under the page's own numbers for them. They answer with "cable" events. */
export class CablesApi extends Group {
  private readonly cables = new Map<number, Cable>();

  plugIn(id: number, channel: TtyChannel): void {
    this.unplug(id);
    const cable = new Cable(channel, (bytes) => this.session.emit({ kind: "cable", id, printed: bytes }));
    this.cables.set(id, cable);
    this.debug.cables.add(cable);
  }

  unplug(id: number): void {
    const cable = this.cables.get(id);
    if (!cable) return;
    this.cables.delete(id);
    this.debug.cables.delete(cable);
    cable.drop();
  }

  /** It returns at once, since a paused machine may not take them for hours. */
  write(id: number, ticket: number, bytes: Uint8Array): void {
    const taken = this.cables.get(id)?.write(bytes) ?? Promise.resolve();
    void taken.then(() => this.session.emit({ kind: "cable", id, taken: ticket }));
    this.session.runner.wake();
  }
}

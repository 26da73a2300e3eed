import type { Stateful } from "../state.ts";

/** A line that is asserted while any device asserts it: /IRQ10, which is open-drain, and DREQ5. */
export class SharedLine implements Stateful {
  /** By a device's `id`. */
  readonly state: Record<string, boolean> = {};

  constructor(private readonly changed: (asserted: boolean) => void) {}

  private get asserted(): boolean {
    return Object.values(this.state).includes(true);
  }

  /** Gives the function by which this device drives it. */
  connect(id: string): (asserted: boolean) => void {
    const { state } = this;
    state[id] = false;
    return (asserted) => {
      if (state[id] === asserted) return;
      const before = this.asserted;
      state[id] = asserted;
      if (this.asserted !== before) this.changed(!before);
    };
  }
}

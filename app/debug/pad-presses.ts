/** Buttons of pad 1 that are down from one cycle up to another. */
export interface Hold {
  buttons: number;
  from: number;
  to: number;
}

/**
 * Presses that were booked ahead. They say what the pad should be at any cycle, so that they hold after going back
 * too, whether or not the history still has them.
 */
export class PadPresses {
  private readonly holds: Hold[] = [];

  add(hold: Hold): void {
    this.holds.push(hold);
  }

  /** The first cycle after this one at which a button moves. */
  nextChange(cycle: number): number {
    let next = Number.POSITIVE_INFINITY;
    for (const { from, to } of this.holds) if (to > cycle) next = Math.min(next, from > cycle ? from : to);
    return next;
  }

  /** A button that no press has moved yet stays as it is. */
  buttonsAt(cycle: number, present: number): number {
    let [moved, down] = [0, 0];
    for (const { buttons, from, to } of this.holds) {
      if (from <= cycle) moved |= buttons;
      if (from <= cycle && cycle < to) down |= buttons;
    }
    return (present & ~moved) | down;
  }
}

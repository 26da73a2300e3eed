import type { Stateful } from "../machine/state.ts";

/**
 * A record of the run that goes back and forward with it. Its `state` says only how far the run has got:
 * a replay makes the same entries again, so those that lie ahead are kept until the future is changed.
 */
export interface Log<Saved = unknown> extends Stateful {
  forgetFuture(): void;
  /** What it holds up to now, as plain data. */
  save(): Saved;
  /** Called once `state` has been restored. */
  load(saved: Saved): void;
}

interface Slots<T> {
  [index: number]: T;
}

/** The newest entries. They are numbered from reset, and `first` up to `end` are still held. */
export abstract class Ring<T> implements Stateful {
  readonly state = { end: 0 };
  private oldest = 0;
  private written = 0;

  constructor(
    protected slots: Slots<T>,
    readonly capacity: number,
  ) {}

  get first(): number {
    return Math.min(this.oldest, this.state.end);
  }

  get end(): number {
    return this.state.end;
  }

  /** False if a run that has gone back is only making the entry again. */
  append(entry: T): boolean {
    if (this.state.end++ < this.written) return false;
    if (this.written - this.oldest === this.capacity) this.oldest++;
    this.slots[this.written++ % this.capacity] = entry;
    return true;
  }

  at(index: number): T | undefined {
    return index >= this.oldest && index < this.written ? this.slots[index % this.capacity] : undefined;
  }

  /** What a run that has gone back will log again, if nothing is changed. */
  ahead(): T[] {
    return this.between(Math.max(this.end, this.oldest), this.written);
  }

  forgetFuture(): void {
    this.oldest = this.first;
    this.written = this.state.end;
  }

  load(saved: ArrayLike<T>): void {
    this.state.end -= saved.length;
    this.oldest = this.written = this.state.end;
    for (let index = 0; index < saved.length; index++) this.append(saved[index]);
  }

  protected between(from: number, to: number): T[] {
    const entries: T[] = [];
    for (let index = from; index < to; index++) entries.push(this.slots[index % this.capacity]);
    return entries;
  }
}

export class EventLog<T> extends Ring<T> implements Log<T[]> {
  constructor(capacity: number) {
    super([], capacity);
  }

  /** What is still held from entry number `from` on, up to `to`. */
  since(from: number, to: number = this.end): T[] {
    return this.between(Math.max(from, this.first), Math.min(to, this.end));
  }

  save(): T[] {
    return this.since(0);
  }
}

import type { Stateful } from "./state.ts";

/** A reusable appointment. A device makes its tasks once, in its constructor. */
export class Task implements Stateful {
  readonly state = { due: Number.POSITIVE_INFINITY };

  constructor(
    private readonly scheduler: Scheduler,
    readonly run: () => void,
    /** Its place among the scheduler's tasks. */
    readonly order: number,
  ) {}

  /** The cycle at which it will run, or Infinity. */
  get due(): number {
    return this.state.due;
  }

  get pending(): boolean {
    return this.state.due !== Number.POSITIVE_INFINITY;
  }

  /** Replaces any earlier appointment. A fraction is rounded up, and the past means now. */
  at(cycle: number): void {
    this.state.due = Math.max(Math.ceil(cycle), this.scheduler.now);
    this.scheduler.moved(this);
  }

  after(cycles: number): void {
    this.at(this.scheduler.now + cycles);
  }

  cancel(): void {
    this.at(Number.POSITIVE_INFINITY);
  }
}

/** The one clock. Nothing is ticked: devices book their next event, and work out the rest from `now`. */
export class Scheduler implements Stateful {
  readonly state: { now: number; tasks: Record<string, Task["state"]> } = { now: 0, tasks: {} };
  /** The cycle of the earliest task. */
  nextDue: number = Number.POSITIVE_INFINITY;
  private next: Task | null = null;
  private readonly tasks: Task[] = [];

  /** Inside a task this is the cycle that it was due; inside a device access, the cycle of the access. */
  get now(): number {
    return this.state.now;
  }

  /** The name keys the task in snapshots. Tasks due at the same cycle run in the order they were made. */
  task(name: string, run: () => void): Task {
    if (name in this.state.tasks) throw new Error(`Two tasks are named ${name}`);
    const task = new Task(this, run, this.tasks.length);
    this.tasks.push(task);
    this.state.tasks[name] = task.state;
    return task;
  }

  advanceTo(cycle: number): void {
    while (this.nextDue <= cycle) this.runNext();
    if (cycle > this.state.now) this.state.now = cycle;
  }

  /** Jumps to the earliest task and runs it. */
  runNext(): void {
    const task = this.next as Task;
    this.state.now = this.nextDue;
    task.cancel();
    task.run();
  }

  moved(task: Task): void {
    const { due } = task.state;
    if (due < this.nextDue || (due === this.nextDue && task.order < (this.next?.order ?? 0))) {
      this.next = task;
      this.nextDue = due;
    } else if (task === this.next) {
      this.findNextDue();
    }
  }

  restored(): void {
    this.findNextDue();
  }

  private findNextDue(): void {
    let earliest = Number.POSITIVE_INFINITY;
    let next: Task | null = null;
    for (const task of this.tasks) {
      if (task.state.due >= earliest) continue;
      earliest = task.state.due;
      next = task;
    }
    this.next = next;
    this.nextDue = earliest;
  }
}

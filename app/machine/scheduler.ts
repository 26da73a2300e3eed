import type { Stateful } from "./state.ts";

/** A reusable appointment. A device makes its tasks once, in its constructor. */
export class Task implements Stateful {
  readonly state = { due: Number.POSITIVE_INFINITY };
  /** For the scheduler: while it is pending, the task that runs after it. */
  next: Task | null = null;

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
    const due = Math.max(Math.ceil(cycle), this.scheduler.now);
    if (due !== this.state.due) this.scheduler.move(this, due);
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
  /** The pending tasks, which are few, are linked in the order in which they run. */
  private first: Task | null = null;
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
    const task = this.first as Task;
    this.state.now = this.nextDue;
    task.state.due = Number.POSITIVE_INFINITY;
    this.setFirst(task.next);
    task.run();
  }

  move(task: Task, due: number): void {
    if (task.pending) this.unlink(task);
    task.state.due = due;
    if (task.pending) this.link(task);
  }

  restored(): void {
    this.setFirst(null);
    for (const task of this.tasks) if (task.pending) this.link(task);
  }

  private setFirst(task: Task | null): void {
    this.first = task;
    this.nextDue = task === null ? Number.POSITIVE_INFINITY : task.due;
  }

  private link(task: Task): void {
    const { due, order } = task;
    let before: Task | null = null;
    let after = this.first;
    while (after !== null && (after.due < due || (after.due === due && after.order < order))) {
      before = after;
      after = after.next;
    }
    task.next = after;
    if (before === null) this.setFirst(task);
    else before.next = task;
  }

  private unlink(task: Task): void {
    if (task === this.first) this.setFirst(task.next);
    for (let other = this.first; other !== null; other = other.next)
      if (other.next === task) other.next = task.next;
  }
}

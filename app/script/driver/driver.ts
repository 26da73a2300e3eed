import type { Device, Port } from "../device-types.ts";
import * as box from "./mailbox.ts";

const MAX_EVENTS = 64;
const NEVER = Number.POSITIVE_INFINITY;

/** All that a device has made of its past, unless it keeps variables of its own. */
export interface DriverData {
  state: unknown;
  /** In the order in which they will come. */
  events: { name: string; due: number }[];
  irq: boolean;
  dreq: boolean;
  /** For the sandbox's Math.random. */
  seed: number;
}

/** What was printed, or else a warning. */
export type Output = string | number | { warning: string };

function shown(value: unknown): string {
  if (typeof value === "string") return `the text "${value.slice(0, 40)}"`;
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

/** Calls a device's handlers, and is its `port`. It runs wherever the device does: in the sandbox, or beside us. */
export class Driver {
  readonly data: DriverData;
  private output: Output[] = [];
  private irqRose = false;
  private changed = false;
  private readonly port: Port<unknown>;

  constructor(
    private readonly device: Device<unknown>,
    state: unknown,
    private readonly mailbox: Float64Array,
  ) {
    this.data = { state, events: [], irq: false, dreq: false, seed: 0 };
    this.port = this.makePort();
  }

  /** Answers the question in the mailbox. */
  answer(): void {
    const { mailbox, device, port } = this;
    switch (mailbox[box.HANDLER]) {
      case box.READ:
        this.give(device.read?.(port, mailbox[box.OFFSET]));
        break;
      case box.WRITE:
        device.write?.(port, mailbox[box.OFFSET], mailbox[box.VALUE], mailbox[box.STROBES]);
        break;
      case box.PEEK:
        this.give(device.peek?.(port, mailbox[box.OFFSET]));
        break;
      case box.EVENT:
        this.fireEvents();
        break;
      case box.RESET:
        device.reset?.(port);
        break;
      default:
        mailbox[box.RESULT] = device.receive?.(port, mailbox[box.VALUE]) === false ? box.NOTHING : 0;
    }
    if (this.changed) this.postChanges();
  }

  takeOutput(): Output[] {
    const { output } = this;
    this.output = [];
    return output;
  }

  /** Forgets what a call that is being undone has asked for. */
  dropChanges(): void {
    this.output = [];
    this.mailbox[box.CHANGED] = 0;
    this.changed = this.irqRose = false;
  }

  private postChanges(): void {
    const { mailbox, data } = this;
    mailbox[box.CHANGED] = 1;
    mailbox[box.IRQ] = +data.irq;
    mailbox[box.IRQ_ROSE] = +this.irqRose;
    mailbox[box.DREQ] = +data.dreq;
    mailbox[box.NEXT_DUE] = data.events.length > 0 ? data.events[0].due : NEVER;
    mailbox[box.HAS_OUTPUT] = this.output.length;
    this.changed = this.irqRose = false;
  }

  private give(value: unknown): void {
    if (typeof value === "number" && value - value === 0) this.mailbox[box.RESULT] = value & 0xffff;
    else if (value === undefined || value === null) this.mailbox[box.RESULT] = box.NOTHING;
    else throw new TypeError(`it must return a number or nothing, and returned ${shown(value)}`);
  }

  private fireEvents(): void {
    const { data, mailbox } = this;
    this.changed = true;
    while (data.events.length > 0 && data.events[0].due <= mailbox[box.CYCLE]) {
      const { name } = data.events.shift() as { name: string };
      this.device.event?.(this.port, name);
    }
  }

  private cancel(name: string): void {
    const { events } = this.data;
    for (let index = 0; index < events.length; index++)
      if (events[index].name === name) events.splice(index, 1);
    this.changed = true;
  }

  private book(cycles: number, name: string): void {
    if (!(typeof cycles === "number" && cycles >= 0 && cycles < NEVER))
      throw new TypeError(`port.after needs a count of cycles, not ${shown(cycles)}`);
    if (typeof name !== "string")
      throw new TypeError(`port.after needs a name in quotes, not ${shown(name)}`);
    if (!this.device.event) throw new TypeError("port.after needs the device to have an event function");
    const { events } = this.data;
    const due = this.mailbox[box.CYCLE] + (cycles < 1 ? 1 : Math.ceil(cycles));
    // In place, since a device may do this at every beat, and `splice` is slow in the sandbox.
    let place = 0;
    while (place < events.length && events[place].name !== name) place++;
    if (place === MAX_EVENTS) throw new RangeError(`no more than ${MAX_EVENTS} events can wait at once`);
    const event = events[place] ?? { name, due };
    for (; place + 1 < events.length && events[place + 1].due <= due; place++)
      events[place] = events[place + 1];
    for (; place > 0 && events[place - 1].due > due; place--) events[place] = events[place - 1];
    event.due = due;
    events[place] = event;
    this.changed = true;
  }

  private emit(output: Output): void {
    this.output.push(output);
    this.changed = true;
  }

  private makePort(): Port<unknown> {
    const { data, mailbox } = this;
    return Object.freeze({
      get state(): unknown {
        return data.state;
      },
      set state(state: unknown) {
        data.state = state;
      },
      get cycle(): number {
        return mailbox[box.CYCLE];
      },
      after: (cycles: number, name: string) => this.book(cycles, name),
      cancel: (name: string) => this.cancel(name),
      irq: (asserted: unknown) => {
        if (data.irq === !!asserted) return;
        data.irq = !!asserted;
        this.irqRose ||= data.irq;
        this.changed = true;
      },
      dreq: (asserted: unknown) => {
        if (data.dreq === !!asserted) return;
        data.dreq = !!asserted;
        this.changed = true;
      },
      steady: () => {
        mailbox[box.IS_STEADY] = 1;
      },
      print: (item: unknown) => this.emit(typeof item === "number" ? item & 0xff : String(item)),
      warn: (message: unknown) => this.emit({ warning: String(message) }),
    });
  }
}

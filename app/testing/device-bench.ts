import type { CurrentAccess, DeviceContext, Halt } from "../machine/device.ts";
import type { Line, PostPort, Probe, SerialFrame, SerialLine, TtyChannel } from "../machine/probe.ts";
import { Scheduler } from "../machine/scheduler.ts";

/** A device's surroundings without a CPU, recording all that it does, for tests that drive its registers. */
export class DeviceBench implements DeviceContext {
  readonly scheduler = new Scheduler();
  readonly access: CurrentAccess = { pc: 0x80010000, virtualAddress: 0xbf000000, fetch: false, floating: 0 };
  readonly tty: Partial<Record<TtyChannel, string>> = {};
  readonly posts: { port: PostPort; value: number }[] = [];
  readonly problems: { code: string; message: string }[] = [];
  readonly levels: { line: Line; level: number; cycle: number }[] = [];
  readonly frames: (SerialFrame & { line: SerialLine })[] = [];
  readonly messages: string[] = [];
  /** The present level of each interrupt line, and the cycle of every rising edge. */
  readonly irqLevels: boolean[] = [];
  readonly irqEdges: { irq: number; cycle: number }[] = [];
  readonly memory = new Map<number, number>();
  halted: Halt | null = null;
  asleep = false;
  turboFlags = 0;

  readonly probe: Probe = {
    tty: (channel, byte) => {
      this.tty[channel] = (this.tty[channel] ?? "") + String.fromCharCode(byte);
    },
    post: (port, value) => this.posts.push({ port, value }),
    problem: (problem) => this.problems.push({ code: problem.code, message: problem.explain() }),
    level: (line, level) => this.levels.push({ line, level, cycle: this.scheduler.now }),
    serialFrame: (line, frame) => this.frames.push({ ...frame, line }),
    message: (text) => this.messages.push(text),
  };

  readonly interrupts = {
    set: (irq: number, asserted: boolean) => {
      if (asserted && !this.irqLevels[irq]) this.irqEdges.push({ irq, cycle: this.scheduler.now });
      this.irqLevels[irq] = asserted;
    },
    pulse: (irq: number) => {
      this.interrupts.set(irq, true);
      this.interrupts.set(irq, false);
    },
  };

  wait(cycles: number) {
    this.scheduler.advanceTo(this.scheduler.now + cycles);
  }

  halt(halt: Halt) {
    this.halted = halt;
  }

  sleep() {
    this.asleep = true;
  }

  peekByte(address: number) {
    return this.memory.get(address >>> 0);
  }

  waitingStores() {
    return [];
  }

  allocate(length: number) {
    return new Uint8Array(length);
  }

  remap() {}

  requestDma(asserted: boolean) {
    this.probe.level("dreq5", asserted ? 1 : 0);
  }

  turbo() {
    return this.turboFlags;
  }
}

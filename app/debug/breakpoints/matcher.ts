import { BUS_DEVICE_INFO } from "../../machine/bus/control-registers.ts";
import { matches } from "../../machine/bus/transaction-filter.ts";
import { accessValue } from "../../machine/bus/waveform.ts";
import type { ExceptionEntry } from "../../machine/cpu/cop0.ts";
import { EXCEPTION_NAMES, Exception } from "../../machine/cpu/cop0-registers.ts";
import { hex } from "../../machine/format.ts";
import type { Machine } from "../../machine/machine.ts";
import type { DataAccess } from "../../machine/observer.ts";
import type { PostPort, TtyChannel } from "../../machine/probe.ts";
import type { WatchedRange } from "../../machine/watch-list.ts";
import { HOOK_TITLES, type HookName } from "../kernel/cart-hooks.ts";
import { kernelCallTitle } from "../kernel/functions.ts";
import type { Listener } from "../listener.ts";
import type { Recording } from "../recording.ts";
import type { Armed, EventValues } from "./armed.ts";
import type { Hit, Trigger } from "./breakpoint.ts";

/** The text is made only if someone reads it. */
export type Report = (breakpoint: Armed, describe: () => Omit<Hit, "id">) => void;

type Of<Kind> = Armed & { trigger: Extract<Trigger, { kind: Kind }> };

/** Tells which breakpoints each event of a recording matches. */
export class Matcher implements Omit<Listener, "line" | "outsideWrite"> {
  private readonly machine: Machine;
  private readonly atAddress = new Map<number, Armed[]>();
  private readonly byKind = new Map<Trigger["kind"], Armed[]>();
  private readonly watches: { breakpoint: Armed; range: WatchedRange; start: number }[];

  constructor(
    private readonly recording: Recording,
    readonly armed: readonly Armed[],
    private readonly event: EventValues,
    private readonly report: Report,
  ) {
    this.machine = recording.machine;
    const { watchList } = this.machine;
    for (const breakpoint of armed) {
      const { kind } = breakpoint.trigger;
      this.byKind.set(kind, [...(this.byKind.get(kind) ?? []), breakpoint]);
      for (const address of breakpoint.addresses.map((each) => watchList.canonical(each))) {
        this.atAddress.set(address, [...(this.atAddress.get(address) ?? []), breakpoint]);
      }
    }
    this.watches = armed.flatMap((breakpoint) =>
      breakpoint.ranges.map((range) => ({ breakpoint, range, start: watchList.canonical(range.address) })),
    );
  }

  get hearsBus(): boolean {
    return this.byKind.has("bus");
  }

  get hearsNewCode(): boolean {
    return this.byKind.has("new");
  }

  newCode(pc: number): void {
    for (const breakpoint of this.of("new"))
      this.hit(breakpoint, 0, pc, false, () => `The code at ${hex(pc)}h has not run before`);
  }

  execute(pc: number): void {
    for (const breakpoint of this.atAddress.get(this.machine.watchList.canonical(pc)) ?? []) {
      this.hit(breakpoint, 0, pc, false, () => `Breakpoint at ${hex(pc)}h`);
    }
  }

  access({ write, address, size, value, pc }: DataAccess): void {
    const target = this.machine.watchList.canonical(address);
    for (const { breakpoint, range, start } of this.watches) {
      const [from, to] = [Math.max(start - target, 0), Math.min(start + range.length - target, size)];
      if (from >= to || !(write ? range.write : range.read)) continue;
      const { trigger } = breakpoint;
      if (trigger.kind === "watch" && trigger.on === "change" && !this.changes(address, value, from, to))
        continue;
      Object.assign(this.event, { value, address });
      this.report(breakpoint, () => {
        const what = `${hex(value, size * 2)}h ${write ? "to" : "from"} ${hex(address)}h`;
        const text = `${write ? "Write" : "Read"} of ${what} by ${pc === null ? "DMA" : `${hex(pc)}h`}`;
        return {
          text,
          isAfter: pc !== null,
          access: { address: range.address + target + from - start, write },
        };
      });
    }
  }

  exception({ code, pc, debug }: ExceptionEntry): void {
    const isRoutine = code === Exception.interrupt || code === Exception.syscall;
    for (const breakpoint of this.of("exception")) {
      const wanted = breakpoint.trigger.code;
      if (wanted === null ? isRoutine : wanted !== code) continue;
      const name = debug ? "hardware breakpoint" : EXCEPTION_NAMES[code];
      this.hit(breakpoint, code, pc, true, () => `Exception at ${hex(pc)}h: ${name}`);
    }
  }

  transaction(): void {
    const { trace } = this.machine;
    const newest = trace.end - 1;
    for (const breakpoint of this.of("bus")) {
      if (!matches(trace, newest, breakpoint.trigger.filter)) continue;
      const access = trace.get(newest);
      const text = (): string =>
        `Trigger: ${BUS_DEVICE_INFO[access.device].title} ${access.kind} at ${hex(access.address)}h`;
      this.hit(breakpoint, accessValue(access), access.address, false, text);
    }
  }

  tty(channel: TtyChannel, byte: number): void {
    for (const breakpoint of this.of("tty")) {
      if (!this.recording.logs.tty[channel].endsWith(breakpoint.text)) continue;
      this.hit(breakpoint, byte, 0, false, () => `Printed ${JSON.stringify(breakpoint.trigger.text)}`);
    }
  }

  post(port: PostPort, value: number): void {
    for (const breakpoint of this.of("post")) {
      if (port !== "post" || (breakpoint.trigger.value ?? value) !== value) continue;
      this.hit(breakpoint, value, 0, false, () => `POST ${hex(value, 2)}`);
    }
  }

  problem(code: string): void {
    for (const breakpoint of this.of("problem")) this.hit(breakpoint, 0, 0, false, () => `Problem: ${code}`);
  }

  kernelCall(id: number): void {
    for (const breakpoint of this.of("kernel")) {
      if (breakpoint.calls && !breakpoint.calls.includes(id)) continue;
      this.hit(breakpoint, id >>> 0, 0, false, () => `Kernel call ${kernelCallTitle(id)}`);
    }
  }

  hook(name: HookName): void {
    for (const breakpoint of this.of("hook")) {
      this.hit(breakpoint, 0, this.machine.pc, false, () => `Entered the ${HOOK_TITLES[name]} hook`);
    }
  }

  private of<Kind extends Trigger["kind"]>(kind: Kind): readonly Of<Kind>[] {
    return (this.byKind.get(kind) ?? NONE) as Of<Kind>[];
  }

  /** Whether a store that is about to happen alters any of its bytes from `from` up to `to`. */
  private changes(address: number, value: number, from: number, to: number): boolean {
    for (let byte = from; byte < to; byte++) {
      if (this.machine.peekByte(address + byte) !== ((value >>> (byte * 8)) & 0xff)) return true;
    }
    return false;
  }

  private hit(breakpoint: Armed, value: number, address: number, isAfter: boolean, text: () => string): void {
    this.event.value = value;
    this.event.address = address >>> 0;
    this.report(breakpoint, () => ({ text: text(), isAfter }));
  }
}

const NONE: readonly Armed[] = [];

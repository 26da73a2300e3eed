import type { Breakpoint as Armed, Trigger, WatchKind } from "../debug/breakpoints/breakpoint.ts";
import type { Debugger } from "../debug/debugger.ts";
import { messageOf } from "../formats/format-error.ts";
import { readRecord } from "../formats/work.ts";
import { hex } from "../machine/format.ts";
import { checkOptions, OptionError, ofType, whole, word } from "./option-checks.ts";

export type { Trigger };

export interface BreakpointOptions {
  /** A hit counts only if this expression is not zero: "a0 == 3". */
  condition?: string;
  /** It stops from this hit on. */
  fromHit?: number;
}

export interface WatchOptions extends BreakpointOptions {
  /** In bytes; by default, 4. */
  length?: number;
  /** By default, "write". */
  on?: WatchKind;
}

export interface Breakpoint {
  /** What a report's `hit` calls it. */
  readonly id: string;
  /** Since reset. Going back takes off those that it passes. */
  readonly hits: number;
  remove(): void;
}

/** @internal */
export const BREAKPOINT_CHECKS = { condition: ofType("string"), fromHit: whole(1) };

/** @internal An address, or an expression that gives one. */
export function expressionOf(where: number | string): string {
  return typeof where === "string" ? where : `0x${hex(word(where, "The address"))}`;
}

/** @internal The breakpoints that the library's caller has set. */
export class BreakpointList {
  all: readonly Armed[] = [];
  private made = 0;

  constructor(private readonly target: Debugger) {}

  add(trigger: Trigger, options: BreakpointOptions): Breakpoint {
    const { target } = this;
    const id = String(this.made + 1);
    const armed = { id, trigger, enabled: true, ...checkOptions("A breakpoint", options, BREAKPOINT_CHECKS) };
    try {
      readRecord("breakpoint", armed);
      target.breakpoints.compile(armed);
    } catch (error) {
      throw new OptionError(`The breakpoint cannot be set. ${messageOf(error)}`);
    }
    this.made++;
    this.set([...this.all, armed]);
    return {
      id,
      get hits(): number {
        return target.breakpoints.statuses()[id]?.hits ?? 0;
      },
      remove: () => this.set(this.all.filter((other) => other !== armed)),
    };
  }

  private set(list: readonly Armed[]): void {
    this.all = list;
    this.target.setBreakpoints(list);
  }
}

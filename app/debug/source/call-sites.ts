import { At } from "../../formats/dwarf/constants.ts";
import type { Dwarf } from "../../formats/dwarf/dwarf.ts";
import type { Entry } from "../../formats/dwarf/entries.ts";
import { registerNamedBy } from "../../formats/dwarf/expression.ts";
import type { CompiledFunction } from "../../formats/dwarf/scopes.ts";
import type { CompiledCode } from "./compiled-code.ts";

const MAX_TAIL_CALLS_FOLLOWED = 200;
const made = new WeakMap<CompiledCode, CallSites>();

/** What optimised code records of its calls, from which lost frames and lost parameters can be recovered. */
export class CallSites {
  private readonly dwarf: Dwarf;
  private readonly byEntry = new Map<Entry, CompiledFunction>();
  /** Null for a name that several functions have. */
  private readonly byName = new Map<string, CompiledFunction | null>();
  private readonly tailCalls = new Map<CompiledFunction | undefined, { pc: number; site: Entry }[]>();

  private constructor(code: CompiledCode) {
    this.dwarf = code.dwarf;
    for (const each of this.dwarf.functions) {
      this.byEntry.set(each.entry, each);
      this.byName.set(each.name, this.byName.has(each.name) ? null : each);
    }
    for (const [pc, site] of this.dwarf.callSites) {
      if (!site.has(At.callTailCall) && !site.has(At.gnuTailCall)) continue;
      const from = code.placeOf(pc - 1)?.function;
      const calls = this.tailCalls.get(from) ?? [];
      calls.push({ pc, site });
      this.tailCalls.set(from, calls);
    }
  }

  static of(code: CompiledCode): CallSites {
    const sites = made.get(code) ?? new CallSites(code);
    made.set(code, sites);
    return sites;
  }

  returningTo(address: number): Entry | undefined {
    return this.dwarf.callSites.get(address);
  }

  /** The function that a call names. */
  calleeOf(site: Entry): CompiledFunction | undefined {
    const origin = site.reference(At.callOrigin) ?? site.reference(At.abstractOrigin);
    return origin && (this.byEntry.get(origin) ?? this.byName.get(origin.qualifiedName ?? "") ?? undefined);
  }

  /** The expression for a call's argument, by its register or by the parameter that it is for. */
  argumentOf(site: Entry, what: number | Entry): Uint8Array | undefined {
    const argument = site.children.find((child) => {
      if (typeof what !== "number") return (child.reference(At.callParameter) ?? child.origin) === what;
      const location = child.block(At.location);
      return location && registerNamedBy(location) === what;
    });
    return argument?.block(At.callValue) ?? argument?.block(At.gnuCallSiteValue);
  }

  /**
   * The tail calls by which a call of `from` has come to be in `to`, each as the address after it. Null unless there is just
   * one way, since a wrong guess would show wrong arguments.
   */
  chain(from: CompiledFunction, to: CompiledFunction): number[] | null {
    const ways: number[][] = [];
    const open: { at: CompiledFunction; way: number[] }[] = [{ at: from, way: [] }];
    for (const { at, way } of open) {
      if (at === to) ways.push(way);
      for (const { pc, site } of this.tailCalls.get(at) ?? []) {
        const next = this.calleeOf(site);
        if (!next || open.length > MAX_TAIL_CALLS_FOLLOWED) return null;
        open.push({ at: next, way: [...way, pc] });
      }
    }
    return ways.length === 1 ? ways[0] : null;
  }
}

import { type CartHeader, HOOK_ID, readCartHeader } from "../../formats/cart-header.ts";
import type { ExceptionEntry } from "../../machine/cpu/cop0.ts";
import { Cop0Register } from "../../machine/cpu/cop0-registers.ts";
import { hex } from "../../machine/format.ts";
import type { Machine } from "../../machine/machine.ts";
import { physical } from "../../machine/memory.ts";
import type { Problem } from "../../machine/probe.ts";
import type { Stateful } from "../../machine/state.ts";
import { SHELL_ENTRY } from "../program-loader.ts";
import { RA } from "../registers.ts";
import { MovableTrap, type Traps } from "../traps.ts";

/** The two hooks that a header can name. */
export type HeaderHook = "preBoot" | "postBoot";
/** The third is a hardware breakpoint on the shell's address. */
export type HookName = HeaderHook | "midBoot";

export const HOOK_TITLES: Readonly<Record<HookName, string>> = {
  preBoot: "pre-boot",
  midBoot: "mid-boot",
  postBoot: "post-boot",
};

export interface HookEntry {
  cycle: number;
  forced: boolean;
}

/** Notes when each of the cart's hooks is entered. */
export class CartHooks implements Stateful {
  readonly state: Record<HookName, HookEntry | null> & { forcing: HeaderHook | null } = {
    preBoot: null,
    midBoot: null,
    postBoot: null,
    forcing: null,
  };
  readonly header: CartHeader | null;
  private readonly entryTraps: Record<HeaderHook, MovableTrap>;

  constructor(
    private readonly machine: Machine,
    traps: Traps,
    private readonly entered: (name: HookName) => void,
  ) {
    const { cart } = machine.config;
    this.header = cart && readCartHeader(cart);
    const trap = (name: HeaderHook): MovableTrap => new MovableTrap(traps, () => this.reached(name));
    this.entryTraps = { preBoot: trap("preBoot"), postBoot: trap("postBoot") };
    this.restored();
  }

  /** A cart with no hook at all may be meant as data, so that is no problem here. */
  get headerProblems(): Problem[] {
    const faults = this.header?.problems.filter(({ code }) => code !== "no-hook") ?? [];
    return faults.map(({ code, message }) => ({ code, subject: message, explain: () => message }));
  }

  /** The entry address of a hook that is valid, is in view on EXP1, and has not been entered. */
  pending(name: HeaderHook): number | null {
    const hook = this.header?.hooks[name];
    if (hook?.state !== "valid" || this.state[name]) return null;
    const { machine } = this;
    const slot = 0xbf000000 + (name === "preBoot" ? 0x80 : 0);
    const hasId = [...HOOK_ID].every(
      (letter, index) => machine.peekByte(slot + 4 + index) === letter.charCodeAt(0),
    );
    return hasId && machine.peekWord(slot) === hook.entry ? hook.entry : null;
  }

  exception({ debug }: ExceptionEntry): void {
    const { registers } = this.machine.cpu.cop0;
    const onShell = [Cop0Register.bpc, Cop0Register.bda].some(
      (register) => physical(registers[register]) === physical(SHELL_ENTRY),
    );
    if (debug && onShell && this.state.preBoot && !this.state.midBoot) this.note("midBoot");
  }

  passedBy(name: HeaderHook, why: string): Problem {
    const entry = hex(this.header?.hooks[name].entry ?? 0);
    return {
      code: "hook-not-entered",
      subject: name,
      explain: () =>
        `The cart's ${HOOK_TITLES[name]} hook at ${entry}h is valid, but the BIOS did not enter it. ${why} ` +
        "Force the hooks (--force-hooks) to run it anyway.",
    };
  }

  restored(): void {
    for (const name of ["preBoot", "postBoot"] as const) {
      const hook = this.header?.hooks[name];
      // Where both hooks share an entry, the first call is the pre-boot one.
      const waits = name === "postBoot" && !this.state.preBoot && this.sharesEntry;
      const watched = hook?.state === "valid" && !waits && (this.state[name]?.forced ?? true);
      this.entryTraps[name].moveTo(watched ? hook.entry : null);
    }
  }

  private get sharesEntry(): boolean {
    if (!this.header) return false;
    const { preBoot, postBoot } = this.header.hooks;
    return preBoot.state === "valid" && physical(preBoot.entry) === physical(postBoot.entry);
  }

  private reached(name: HeaderHook): void {
    const { registers } = this.machine.core;
    const returnsTo = registers.state.values[RA];
    if (!this.state[name]) this.note(name);
    else if (!this.sharesEntry && isCallFromBios(this.machine, returnsTo)) registers.jump(returnsTo);
  }

  private note(name: HookName): void {
    this.state[name] = { cycle: this.machine.cycle, forced: this.state.forcing === name };
    this.state.forcing = null;
    this.restored();
    this.entered(name);
  }
}

/** A hook that was forced must not run again when the BIOS turns out to call it after all. */
function isCallFromBios({ control }: Machine, returnsTo: number): boolean {
  const region = control.decoder.decode(returnsTo);
  return region.kind === "systemBus" && region.device === "bios";
}

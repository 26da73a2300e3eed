import { Slot } from "../../machine/core/registers.ts";
import type { Machine } from "../../machine/machine.ts";
import type { Problem } from "../../machine/probe.ts";
import type { Stateful } from "../../machine/state.ts";
import type { Listener } from "../listener.ts";
import { SHELL_ENTRY, startProgram } from "../program-loader.ts";
import { A0, T1 } from "../registers.ts";
import type { Setup } from "../setup.ts";
import { MovableTrap, type Traps } from "../traps.ts";
import type { CartHooks, HeaderHook } from "./cart-hooks.ts";
import { KernelTable } from "./functions.ts";
import type { GuestCall } from "./guest-call.ts";

/** A retail BIOS calls the pre-boot hook after the first of these, and the post-boot hook between the others. */
const Post = { reset: 0xf, discFound: 8, booting: 9 } as const;
const KERNEL_REDIRECT = 0x1b;

export interface BootParts {
  machine: Machine;
  setup: Setup;
  traps: Traps;
  hooks: CartHooks;
  guestCall: GuestCall;
  problem(problem: Problem): void;
  outsideWrite: Listener["outsideWrite"];
}

/** Follows any BIOS through its boot, and does what the setup asks: forced hooks, its TTY driver, a program. */
export class Boot implements Stateful {
  readonly state: { shellReached: boolean; ttyRedirected: boolean; due: HeaderHook | null } = {
    shellReached: false,
    ttyRedirected: false,
    due: null,
  };
  private readonly shellTrap: MovableTrap;
  private readonly nextTrap: MovableTrap;

  constructor(private readonly parts: BootParts) {
    this.shellTrap = new MovableTrap(parts.traps, () => this.atShell());
    this.nextTrap = new MovableTrap(parts.traps, () => this.forceDueHook());
    this.restored();
  }

  post(value: number): void {
    const { hooks, setup, problem } = this.parts;
    const { shellReached } = this.state;
    const name = shellReached ? "postBoot" : "preBoot";
    if (setup.bios === null || hooks.pending(name) === null) return;
    if (setup.forceHooks && value === (shellReached ? Post.discFound : Post.reset)) {
      this.state.due = name;
      this.restored();
    } else if (shellReached && value === Post.booting) {
      problem(hooks.passedBy(name, "OpenBIOS, as published, enters no cart."));
    }
  }

  restored(): void {
    this.shellTrap.moveTo(this.state.shellReached ? null : SHELL_ENTRY);
    this.nextTrap.moveTo(this.state.due ? "everywhere" : null);
  }

  private forceDueHook(): void {
    const { due } = this.state;
    if (!due || this.parts.machine.core.registers.state.slot !== Slot.none) return;
    this.state.due = null;
    this.restored();
    this.force(due);
  }

  /** True if the CPU is now on its way into the hook. */
  private force(name: HeaderHook): boolean {
    const { hooks, guestCall, setup } = this.parts;
    const entry = hooks.pending(name);
    if (entry === null || !setup.forceHooks) return false;
    hooks.state.forcing = name;
    guestCall.enter(entry);
    return true;
  }

  /** Each call that is made from here returns here, until there is none left to make. */
  private atShell(): void {
    const { machine, setup, hooks, guestCall, problem, outsideWrite } = this.parts;
    // A hook that never returns may run a program of its own from this address.
    const inCall = guestCall.state.caller !== null;
    const missesPostBoot = setup.program !== null || (setup.bios !== null && setup.disc === null);
    if (!inCall) {
      if (this.force("preBoot")) return;
      if (setup.kernelTty && !this.state.ttyRedirected) {
        this.state.ttyRedirected = true;
        guestCall.enter(KernelTable.c, { [A0]: 1, [T1]: KERNEL_REDIRECT });
        return;
      }
      if (missesPostBoot && this.force("postBoot")) return;
    }
    this.state.shellReached = true;
    this.restored();
    if (hooks.pending("preBoot") !== null) {
      problem(hooks.passedBy("preBoot", "OpenBIOS, as published, enters no cart."));
    }
    if (missesPostBoot && hooks.pending("postBoot") !== null) {
      const why = setup.program
        ? "The program starts in the shell's place, before that hook."
        : "A BIOS calls it only with a disc in, and OpenBIOS not even then.";
      problem(hooks.passedBy("postBoot", why));
    }
    if (!setup.program) return;
    const { program } = setup.program;
    const registers = startProgram(machine, program);
    const memory = program.segments.map(({ address, bytes }) => ({ address, length: bytes.length }));
    outsideWrite({ by: "loader", memory, registers });
  }
}

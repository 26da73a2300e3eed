import { stepOutGoal, stepOverGoal } from "../debug/goals.ts";
import type { WriteTarget } from "../debug/history/last-write.ts";
import type { TransactionFilter } from "../machine/bus/transaction-filter.ts";
import type { MachineInput } from "../machine/input.ts";
import { Group } from "./group.ts";
import type { Pace } from "./runner.ts";

export class RunApi extends Group {
  /** Has the setup sent to the page, once that has had its say. */
  announce(): void {
    this.session.emit({
      kind: "setup",
      setup: this.session.portableSetup,
      devices: this.machine.expansion.fitted,
    });
  }

  resume(): void {
    this.session.run();
  }

  pause(): void {
    if (this.session.runner.running) this.session.move(() => ({ reason: "paused" }));
  }

  setPace(pace: Pace): void {
    this.session.runner.setPace(pace);
  }

  step(): void {
    this.session.move(() => this.debug.step());
  }

  stepOver(): void {
    const goal = stepOverGoal(this.machine);
    if (goal) this.session.run(goal);
    else this.step();
  }

  stepOut(): void {
    this.session.run(stepOutGoal(this.machine, this.debug.symbols));
  }

  runTo(address: number): void {
    this.session.run({ kind: "address", address });
  }

  /** Runs until the system bus has been used, in a way that matches any filter given, however long that takes. */
  stepBus(filters?: readonly TransactionFilter[]): void {
    this.session.run({ kind: "transaction", filters });
  }

  stepBusBack(filters: readonly TransactionFilter[]): void {
    this.session.travel(this.debug.previousAccess(filters));
  }

  travelToAccess(start: number): void {
    this.session.travel(this.debug.travelToAccess(start));
  }

  /** Runs to the first boundary between instructions after this cycle, if it is not there yet. */
  runPast(cycle: number): void {
    this.session.move(() => (this.machine.cycle > cycle ? null : this.debug.run(cycle + 1)));
  }

  stepBack(): void {
    this.session.travel(this.debug.stepBack());
  }

  continueBack(): void {
    this.session.travel(this.debug.continueBack());
  }

  /** To just before the instruction at `pc` that made something happen at this cycle. */
  travelTo(cycle: number, pc: number | null): void {
    this.session.travel(this.debug.travelTo(cycle, pc));
  }

  travelToEnd(): void {
    this.session.travel(this.debug.travelToEnd());
  }

  lastWrite(target: WriteTarget): void {
    this.session.travel(this.debug.lastWrite(target));
  }

  /** With `run` false it waits at the reset vector. */
  reset(run: boolean): void {
    this.session.reset();
    if (run) this.session.run();
    else this.session.move(() => null);
  }

  /** Typing, pad buttons, pins and edits. It rejects with the cause if the machine refuses. */
  input(input: MachineInput): void {
    this.session.input(input);
  }
}

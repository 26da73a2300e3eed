import { count, formatSize } from "../machine/format.ts";
import { Fatal } from "./diagnostics.ts";
import { LIMITS } from "./limits.ts";

/** All passes together may do this many times the work that one is allowed. */
const TOTAL_WORK = 4;

/** Ends the assembly if `what` has had all its passes to settle. `work` is the sum of their budgets' shares. */
export function checkAnotherPass(passes: number, work: number, what: string): void {
  if (passes < LIMITS.passes && work <= TOTAL_WORK) return;
  throw new Fatal(
    `${what} has not settled after ${passes} passes; does it decide the size of code before it?`,
  );
}

function overspent(limit: string): Fatal {
  return new Fatal(`with its macros and repeats, the source comes to more than the limit of ${limit}`);
}

/** Counts what one pass reads, so that a runaway expansion is stopped. */
export class Budget {
  private statements = 0;
  private characters = 0;
  private tokens = 0;

  /** The share of the limits on statements, characters and tokens used so far. */
  get used(): number {
    return Math.max(
      this.statements / LIMITS.statements,
      this.characters / LIMITS.characters,
      this.tokens / LIMITS.tokens,
    );
  }

  spend(statements: number, characters: number): void {
    this.statements += statements;
    this.characters += characters;
    if (this.used <= 1) return;
    const limit =
      this.statements > LIMITS.statements
        ? count(LIMITS.statements, "statement")
        : `${formatSize(LIMITS.characters)} of text`;
    throw overspent(limit);
  }

  spendTokens(tokens: number): void {
    this.tokens += tokens;
    if (this.tokens > LIMITS.tokens) throw overspent(count(LIMITS.tokens, "token"));
  }

  /** Stops at once if this many more statements would pass the limit. */
  foresee(statements: number): void {
    if (this.statements + statements > LIMITS.statements) this.spend(statements, 0);
  }
}

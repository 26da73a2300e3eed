import { Fault, quote, type Report } from "./diagnostics.ts";
import type { Place } from "./place.ts";

interface Conditional {
  readonly keyword: string;
  readonly opener: Place;
  /** "waiting" until a branch is taken, and "done" after it. */
  state: "waiting" | "taking" | "done";
  hasElse?: boolean;
}

/** The `.if`s that are open. */
export class Conditionals {
  private readonly open: Conditional[] = [];

  get depth(): number {
    return this.open.length;
  }

  get skipping(): boolean {
    return this.open.length > 0 && this.open[this.open.length - 1].state !== "taking";
  }

  /** Acts on an `.if…`, an `.else…` or an `.endif`. `holds` is asked only if its answer matters. */
  step(keyword: string, place: Place, holds: () => boolean | undefined): void {
    if (keyword.startsWith(".if"))
      this.open.push({ keyword, opener: place, state: this.skipping ? "done" : "waiting" });
    const current = this.open.at(-1);
    if (!current) throw new Fault(`${quote(keyword)} has no '.if' before it`);
    if (keyword === ".endif") {
      this.open.pop();
      return;
    }
    if (current.hasElse)
      throw new Fault(
        `${quote(keyword)} comes after the '.else' of the '.if' on line ${current.opener.line}`,
      );
    current.hasElse = keyword === ".else";
    const wasWaiting = current.state === "waiting";
    // A faulty condition takes no branch, and nor does one that is not known yet.
    current.state = "done";
    const takes = wasWaiting ? current.hasElse || holds() : undefined;
    if (takes !== undefined) current.state = takes ? "taking" : "waiting";
  }

  /** Drops those that a file or a macro left open, which is an error if there is a `report`. */
  closeTo(depth: number, report?: Report): void {
    for (const { keyword, opener } of this.open.splice(depth))
      report?.add("error", `this ${quote(keyword)} has no '.endif'`, opener);
  }
}

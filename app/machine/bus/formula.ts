import { count } from "../format.ts";
import { getField } from "../register-table.ts";
import { COM_FIELDS, DELAY_FIELDS } from "./control-registers.ts";
import { ACCESS_SIZES, accessCost } from "./cost-table.ts";
import { type BusTiming, beatCount } from "./timing.ts";

/** One rule of the formula, and its three variables once the rule has been applied. */
export interface FormulaStep {
  rule: string;
  applies: boolean;
  first: number;
  sequential: number;
  minimum: number;
}

export interface FormulaTotal {
  bits: number;
  /** "7 + 3 × 6". */
  sum: string;
  formula: number;
  /** What the CPU pays for the load in a loop. */
  model: number;
}

export interface WorkedFormula {
  steps: FormulaStep[];
  first: number;
  sequential: number;
  totals: FormulaTotal[];
  differs: boolean;
  /** Whether the two agree and, if not, by how much. */
  verdict: string;
}

/** psx-spx's approximate 1ST/SEQ formula for the cost of a read, beside the model. Nothing is timed by it. */
export function workFormula(timing: BusTiming): WorkedFormula {
  const { delaySize, comDelay } = timing;
  const delay = getField(DELAY_FIELDS.readDelay, delaySize);
  const [com0, com2, com3] = [COM_FIELDS.recovery, COM_FIELDS.float, COM_FIELDS.preStrobe].map((field) =>
    getField(field, comDelay),
  );
  const on = (name: "recovery" | "float" | "preStrobe"): boolean =>
    getField(DELAY_FIELDS[name], delaySize) === 1;

  const steps: FormulaStep[] = [];
  let now = { first: 0, sequential: 0, minimum: 0 };
  const step = (rule: string, applies: boolean, change: Partial<typeof now>): void => {
    if (applies) now = { ...now, ...change };
    steps.push({ rule, applies, ...now });
  };
  const both = (more: number): Partial<typeof now> => ({
    first: now.first + more,
    sequential: now.sequential + more,
  });
  step(`With recovery, both gain COM0 - 1 = ${com0 - 1}`, on("recovery"), both(com0 - 1));
  step(`With float, both gain COM2 = ${com2}`, on("float"), both(com2));
  step(`With pre-strobe, MIN is COM3 = ${com3}`, on("preStrobe"), { minimum: com3 });
  step("Below 6, 1ST gains 1", now.first < 6, { first: now.first + 1 });
  step(`Both gain the read delay + 2 = ${delay + 2}`, true, both(delay + 2));
  const [leastFirst, leastSequential] = [now.minimum + 6, now.minimum + 2];
  step(`1ST is at least MIN + 6 = ${leastFirst}`, now.first < leastFirst, { first: leastFirst });
  step(`SEQ is at least MIN + 2 = ${leastSequential}`, now.sequential < leastSequential, {
    sequential: leastSequential,
  });

  const { first, sequential } = now;
  const totals = ACCESS_SIZES.map((size) => {
    const more = beatCount(timing, size, false) - 1;
    return {
      bits: size * 8,
      sum: [`${first}`, `${first} + ${sequential}`][more] ?? `${first} + ${more} × ${sequential}`,
      formula: first + more * sequential,
      model: accessCost(timing, "read", size).cycles,
    };
  });
  const errors = totals.flatMap(({ bits, formula, model }) =>
    formula === model
      ? []
      : `${count(Math.abs(formula - model), "cycle")} too ${formula > model ? "many" : "few"} for ${bits} bits`,
  );
  const verdict =
    errors.length === 0
      ? "The formula agrees with the machine's cost in a loop at this setting."
      : `The formula differs from the cost in a loop: ${errors.join(", ")}. The machine follows the bus model.`;
  return { steps, first, sequential, totals, differs: errors.length > 0, verdict };
}

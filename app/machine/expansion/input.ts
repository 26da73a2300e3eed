import { BUILT_INS, type BuiltInInput } from "./catalog.ts";
import { checkBytes } from "./input-checks.ts";

/**
 * Everything that reaches the port from outside, as plain data, so that it can be logged and replayed.
 * Input for a device that is not fitted goes nowhere.
 */
export type ExpansionInput =
  /** Paced: as fast as the program takes it, and nothing is lost. */
  | { kind: "type"; channel: string; bytes: number[]; obeysRts?: boolean }
  /** Drops whatever is still waiting to go into the channel. */
  | { kind: "cancelTyping"; channel: string }
  | BuiltInInput;

/** Why `ExpansionPort.apply` would refuse this input, or null. */
export function checkExpansionInput(input: ExpansionInput): string | null {
  if (input.kind === "type") return checkBytes(input);
  const taker = BUILT_INS.find(({ inputs }) => inputs && Object.hasOwn(inputs, input.kind));
  return taker?.inputs?.[input.kind](input) ?? null;
}

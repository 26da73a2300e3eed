import { transform } from "sucrase";
import { ScriptFault } from "./runner.ts";

/** Every line stays where it was. Throws a ScriptFault. */
export function stripTypes(source: string): string {
  try {
    return transform(source, { transforms: ["typescript"], disableESTransforms: true }).code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw new ScriptFault(`threw SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`, loc?.line);
  }
}

import { transform } from "sucrase";
import { ScriptFault } from "./runner.ts";

/** Sucrase reads again after each wrong guess, so a few dozen nested generics would take it years. */
class RationedText extends String {
  private readsLeft = 5e6 + 100 * this.length;

  override charCodeAt(index: number): number {
    if (--this.readsLeft < 0) throw new Error("it is nested too deeply to be read");
    return super.charCodeAt(index);
  }
}

/** Every line stays where it was. Throws a ScriptFault. */
export function stripTypes(source: string): string {
  try {
    return transform(new RationedText(source) as unknown as string, {
      transforms: ["typescript"],
      disableESTransforms: true,
    }).code;
  } catch (error) {
    const { message, loc } = error as Error & { loc?: { line: number } };
    throw new ScriptFault(`threw SyntaxError: ${message.replace(/ \(\d+:\d+\)$/, "")}`, loc?.line);
  }
}

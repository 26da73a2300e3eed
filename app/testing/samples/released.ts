import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

export interface Output {
  /** By channel, for those that printed. */
  tty: Record<string, string>;
  post: number[];
}

export const SAMPLES = join(import.meta.dirname, "../../../e2e/samples");
export const OUTPUT_FILE = "output.json";

/** The workspaces that each release saved, with what that release printed when it ran on from them. */
export const RELEASED_SAMPLES = readdirSync(SAMPLES)
  .filter((folder) => folder.startsWith("version-"))
  .flatMap((folder) => {
    const read = (name: string) => readFileSync(join(SAMPLES, folder, name));
    const outputs: Record<string, Output> = JSON.parse(read(OUTPUT_FILE).toString());
    return Object.entries(outputs).map(([name, output]) => ({
      name: `${folder}/${name}`,
      bytes: new Uint8Array(read(`${name}.pioscope`)),
      output,
    }));
  });

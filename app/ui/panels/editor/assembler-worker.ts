import { expose } from "comlink";
import { type Assembly, assemble } from "../../../asm/assemble.ts";
import { type Files, findIncluded } from "./project.ts";

export function assembleProject(
  files: Files,
  main: string,
  predefined: Readonly<Record<string, number>>,
): Assembly {
  const source = files[main];
  return assemble(typeof source === "string" ? source : "", {
    fileName: main,
    predefined,
    readFile: (name, from) => {
      const path = findIncluded(files, name, from);
      return path === undefined ? undefined : { path, contents: files[path] };
    },
  });
}

expose(assembleProject);

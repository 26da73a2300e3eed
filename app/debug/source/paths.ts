import { tidyPath } from "../../formats/dwarf/source-files.ts";

function partsOf(path: string): string[] {
  return tidyPath(path).split("/").reverse();
}

/** How many names two paths share, from the end. One in another letter case counts a little less. */
function likeness(a: readonly string[], b: readonly string[]): number {
  let score = 0;
  for (let i = 0; i < Math.min(a.length, b.length) && a[i].toLowerCase() === b[i].toLowerCase(); i++)
    score += a[i] === b[i] ? 1 : 0.99;
  return score;
}

/** Those whose paths end most like this one: a project is seldom opened where it was compiled. */
export function bestByPath<T>(items: readonly T[], path: string, pathOf: (item: T) => string): T[] {
  const wanted = partsOf(path);
  const scores = items.map((item) => likeness(wanted, partsOf(pathOf(item))));
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  return best === 0 ? [] : items.filter((_, index) => scores[index] === best);
}

import { Fault, quote } from "../diagnostics.ts";

const PIECE = /\\[\s\S]|\[(?:\\[\s\S]|[^\]\\])*\]|\(\?<?[:=!]|(?:[*+?]|\{\d+(?:,\d*)?\})\??|[\s\S]/g;

interface Group {
  /** The ways in which the finished alternatives can match. */
  earlier: number;
  /** The same for the present alternative, without its last item. */
  ways: number;
  last: number;
}

/**
 * A bound on the paths that matching can try in `length` characters. A match cannot be interrupted, so one
 * that might not end must not begin.
 */
export function mostPaths(pattern: string, length: number): number {
  const fresh = (): Group => ({ earlier: 0, ways: 1, last: 1 });
  const total = ({ earlier, ways, last }: Group): number => earlier + ways * last;
  const outer: Group[] = [];
  let group = fresh();
  for (const [piece] of pattern.matchAll(PIECE)) {
    if (piece[0] === "(") {
      outer.push(group);
      group = fresh();
    } else if (piece === "|") group = { ...fresh(), earlier: total(group) };
    else if (piece[0] === "?") group.last += 1;
    else if (/^[*+]|^\{./.test(piece)) group.last = (length + 1) * group.last ** (length + 1);
    else {
      const item = piece === ")" ? total(group) : 1;
      if (piece === ")") group = outer.pop() ?? group;
      group.ways *= group.last;
      group.last = item;
    }
  }
  return total(group);
}

export function compilePattern(pattern: string, whole: boolean): RegExp {
  try {
    const expression = new RegExp(pattern);
    return whole ? new RegExp(`^(?:${pattern})$`) : expression;
  } catch {
    throw new Fault(`${quote(pattern)} is not a regular expression`);
  }
}

import "./post.css";
import type { ReactNode } from "react";
import { hex } from "../../../machine/format.ts";

/** The lit segments of 0 to F, lettered clockwise from the top, with g across the middle. */
const GLYPHS =
  "abcdef bc abdeg abcdg bcfg acdfg acdefg abc abcdefg abcdfg abcefg cdefg adef bcdeg adefg aefg".split(" ");

const ACROSS = "l2-2h10l2 2l-2 2h-10z";
const DOWN = "l2 2v10l-2 2l-2-2v-10z";
const SEGMENTS = {
  a: `M2.6 2${ACROSS}`,
  b: `M17.2 2.6${DOWN}`,
  c: `M17.2 17.8${DOWN}`,
  d: `M2.6 32.4${ACROSS}`,
  e: `M2 17.8${DOWN}`,
  f: `M2 2.6${DOWN}`,
  g: `M2.6 17.2${ACROSS}`,
};

function Digit({ lit, left }: { lit: string; left: number }): ReactNode {
  return (
    <g transform={`translate(${left} 4) skewX(-6)`}>
      {Object.entries(SEGMENTS).map(([name, path]) => (
        <path key={name} d={path} className={lit.includes(name) ? "lit" : undefined} />
      ))}
      <circle cx={22.6} cy={32.6} r={1.7} />
    </g>
  );
}

/** `value` is negative until a code has been written, and the display is then dark. */
export function SevenSegment({ value, testId }: { value: number; testId?: string }): ReactNode {
  const shown = value >= 0;
  const label = shown ? `POST ${hex(value, 2)}` : "POST: no code yet";
  return (
    <svg
      className="seven-segment"
      viewBox="0 0 62 42.4"
      role="img"
      aria-label={label}
      data-testid={testId}
      data-value={hex(Math.max(value, 0), 2)}
    >
      <title>{label}</title>
      <Digit lit={shown ? GLYPHS[value >> 4] : ""} left={8} />
      <Digit lit={shown ? GLYPHS[value & 15] : ""} left={35} />
    </svg>
  );
}

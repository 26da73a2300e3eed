/** What the view of one file is given. */
export interface Listing {
  /** As the debug information has it. */
  path: string;
  /** Null while it is being found. */
  text: string | null;
  /** Each new one is scrolled to. */
  target: { line: number | null };
  /** The line that the frame in view is on, if it is in this file, and that frame's depth. */
  current: number | null;
  depth: number;
}

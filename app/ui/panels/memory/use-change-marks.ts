import { useRef } from "react";

export interface Page {
  start: number;
  bytes: Int16Array;
}

/** The addresses whose bytes differed when the page in view last changed. */
export function useChangeMarks(page: Page | undefined): ReadonlySet<number> {
  const seen = useRef({ page, marks: new Set<number>() });
  const { page: before, marks } = seen.current;
  if (page && page !== before) {
    const changed = new Set<number>();
    page.bytes.forEach((byte, offset) => {
      const was = before?.bytes[page.start + offset - before.start];
      if (was !== undefined && was !== byte) changed.add(page.start + offset);
    });
    seen.current = { page, marks: changed.size > 0 ? changed : marks };
  }
  return seen.current.marks;
}

import { type RefObject, useLayoutEffect, useRef } from "react";

/**
 * Keeps a row on one line. Its `data-tight` lists the numbers from 1 up to the first step at which it fits, and its
 * style sheet says what each step leaves out.
 */
export function useFit<Row extends HTMLElement>(steps: number): RefObject<Row | null> {
  const ref = useRef<Row>(null);
  useLayoutEffect(() => {
    const row = ref.current as Row;
    const fit = (): void => {
      row.dataset.tight = "";
      for (let step = 1; step <= steps && row.scrollWidth > row.clientWidth; step++)
        row.dataset.tight += ` ${step}`;
    };
    const observer = new ResizeObserver(fit);
    observer.observe(row);
    return () => observer.disconnect();
  }, [steps]);
  return ref;
}

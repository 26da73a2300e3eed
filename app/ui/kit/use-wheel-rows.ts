import { useRef, type WheelEvent } from "react";

/** For a list too long for a scroll bar: turns the wheel into whole rows, and keeps the remainder. */
export function useWheelRows(rowHeight: number, scroll: (rows: number) => void): (event: WheelEvent) => void {
  const remainder = useRef(0);
  return ({ deltaY, deltaMode }) => {
    remainder.current += deltaMode === 0 ? deltaY / rowHeight : deltaY;
    const rows = Math.trunc(remainder.current);
    remainder.current -= rows;
    if (rows !== 0) scroll(rows);
  };
}

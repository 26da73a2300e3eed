import { useLayoutEffect, useRef, useState } from "react";

/** A function that stays the same from render to render, and calls the latest `action`. It is for a memo's props. */
export function useSteady<Arguments extends unknown[], Result>(
  action: (...values: Arguments) => Result,
): (...values: Arguments) => Result {
  const latest = useRef(action);
  useLayoutEffect(() => {
    latest.current = action;
  });
  return useState(
    () =>
      (...values: Arguments) =>
        latest.current(...values),
  )[0];
}

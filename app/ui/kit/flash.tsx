import { type ReactNode, type RefObject, useEffect, useRef } from "react";

const FLASH_MS = 900;
/** A value that changes again this soon is a counter. Flashing it would be noise, and a repaint every frame. */
const RESTLESS_MS = 180;

/** Flashes the element's background whenever `value` changes. */
export function useFlash<Target extends Element>(value: unknown): RefObject<Target | null> {
  const element = useRef<Target>(null);
  const last = useRef({ value, time: Number.NEGATIVE_INFINITY });
  useEffect(() => {
    const before = last.current;
    if (Object.is(before.value, value)) return undefined;
    last.current = { value, time: performance.now() };
    if (last.current.time - before.time < RESTLESS_MS) return undefined;
    const animation = element.current?.animate([{ backgroundColor: "var(--flash)", offset: 0 }], {
      duration: FLASH_MS,
      easing: "steps(6)",
    });
    return () => animation?.cancel();
  }, [value]);
  return element;
}

/** Shows `children`, or else the value itself, and flashes when the value changes. */
export function Flash({
  value,
  children,
}: {
  value: string | number | boolean | null;
  children?: ReactNode;
}): ReactNode {
  return (
    <span ref={useFlash<HTMLSpanElement>(value)} className="flash">
      {children ?? value}
    </span>
  );
}

import { useEffect, useEffectEvent, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import type { ViewControl } from "./use-view.ts";

/** The wheel has come to rest once it has not turned for this long. */
const REST_MS = 150;

/** Has the wheel zoom and pan over this element. Returns whether it is turning. */
export function useWheel(area: HTMLElement | null, { pan, zoom }: ViewControl): boolean {
  const [isTurning, setTurning] = useState(false);
  const rest = useRef<number>(undefined);
  const onWheel = useEffectEvent((event: WheelEvent) => {
    const { deltaX, deltaY, shiftKey, clientX } = event;
    const x = clientX - (area as HTMLElement).getBoundingClientRect().left - LABEL_WIDTH;
    if (x < 0) return;
    event.preventDefault();
    clearTimeout(rest.current);
    rest.current = window.setTimeout(() => setTurning(false), REST_MS);
    // Left to itself, React would draw it a frame later.
    flushSync(() => {
      setTurning(true);
      if (shiftKey || Math.abs(deltaX) > Math.abs(deltaY)) pan(deltaX || deltaY);
      else zoom(2 ** (Math.max(Math.min(deltaY, 120), -120) / 200), x);
    });
  });
  // React's own listener is passive, and could not keep a zoom from scrolling the lanes too.
  useEffect(() => {
    const listener = (event: WheelEvent): void => onWheel(event);
    area?.addEventListener("wheel", listener, { passive: false });
    return () => area?.removeEventListener("wheel", listener);
  }, [area]);
  return isTurning;
}

import { useState } from "react";
import type { View } from "../../widgets/waveform/scene.ts";

const USUAL_SCALE = 1 / 14;
/** Where the newest moment stands across the view, while it is followed. */
const FOLLOWED_AT = 0.82;
/** The share of the view that a framed stretch takes, and the fewest cycles that it is taken to last. */
const [FRAMED_SHARE, LEAST_FRAMED] = [0.6, 20];

/** `left` is a cycle, or null to follow. With no `scale` the whole capture is shown, however it grows. */
type Placed = { left: number | null; scale: number | null };
/** A framed stretch stays so when the width changes. */
type Held = Placed & { framed?: { from: number; to: number } };

const AT_FIRST: Held = { left: null, scale: USUAL_SCALE };

export interface ViewControl {
  view: View;
  isFollowing: boolean;
  follow(): void;
  start(): void;
  /** Keeps the cycle that is `x` pixels in where it is. Without `x`, the anchor's. */
  zoom(factor: number, x?: number): void;
  pan(pixels: number): void;
  fit(): void;
  reveal(cycle: number): void;
  /** Zooms so that a stretch, and a little of what is round it, fills the view. */
  frame(from: number, to: number): void;
  centre(cycle: number): void;
}

/** What part of a capture is in view. Until the user moves it, it follows `anchor`. */
export function useView(width: number, anchor: number, span: { from: number; to: number }): ViewControl {
  const [held, setHeld] = useState<Held>(AT_FIRST);
  const widest = Math.max((span.to - span.from) / Math.max(width, 1), 1) * 1.04;
  const resolve = ({ left, scale, framed }: Held): View => {
    if (framed) {
      const cycles = Math.max(framed.to - framed.from, LEAST_FRAMED) / FRAMED_SHARE;
      return { left: (framed.from + framed.to - cycles) / 2, scale: cycles / width };
    }
    if (scale === null) return { left: span.from - widest * width * 0.02, scale: widest };
    const cycles = width * scale;
    const wanted = left ?? Math.max(anchor - cycles * FOLLOWED_AT, span.from - cycles * 0.02);
    return { left: Math.min(Math.max(wanted, span.from - cycles / 2), span.to - cycles * 0.1), scale };
  };
  const change = (to: (view: View, before: Held) => Held): void =>
    setHeld((before) => to(resolve(before), before));
  return {
    view: resolve(held),
    isFollowing: held.left === null,
    follow: () => change((_, { scale }) => ({ left: null, scale: scale ?? USUAL_SCALE })),
    start: () => setHeld(AT_FIRST),
    zoom: (factor, x) =>
      change(({ left, scale }, before) => {
        const next = Math.min(Math.max(scale * factor, 1 / Math.max(width, 1)), widest);
        if (x === undefined && before.left === null) return { left: null, scale: next };
        const at = x ?? Math.min(Math.max((anchor - left) / scale, 0), width);
        return { left: left + at * (scale - next), scale: next };
      }),
    pan: (pixels) => change(({ left, scale }) => ({ left: left + pixels * scale, scale })),
    fit: () => setHeld({ left: 0, scale: null }),
    frame: (from, to) => setHeld({ left: from, scale: USUAL_SCALE, framed: { from, to } }),
    centre: (cycle) =>
      change(({ scale }, before) => {
        const kept = before.scale === null ? USUAL_SCALE : scale;
        return { left: cycle - (width * kept) / 2, scale: kept };
      }),
    reveal: (cycle) =>
      change(({ left, scale }) => {
        const isInView = cycle >= left && cycle < left + width * scale * 0.95;
        return { left: isInView ? left : cycle - (width * scale) / 3, scale };
      }),
  };
}

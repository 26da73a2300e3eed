import { type ReactNode, useEffect, useRef } from "react";
import type { Finder } from "./walk.ts";

const MARGIN = 3;

/** The part of it that its panel shows. Null if there is none. */
function visibleBox(target: Element): DOMRect | null {
  const box = target.getBoundingClientRect();
  const frame = target.closest(".fill, .panel")?.getBoundingClientRect() ?? box;
  const [left, top] = [Math.max(box.left, frame.left), Math.max(box.top, frame.top)];
  const [width, height] = [Math.min(box.right, frame.right) - left, Math.min(box.bottom, frame.bottom) - top];
  return width > 0 && height > 0 ? new DOMRect(left, top, width, height) : null;
}

/** Scrolls to a control that is out of sight. The editor scrolls by itself. */
export function bringIntoView(points: readonly Finder[]): boolean {
  const target = points.map((find) => find()).find(Boolean);
  if (!target) return false;
  const isWhole = (visibleBox(target)?.height ?? 0) >= target.getBoundingClientRect().height - 1;
  if (!isWhole && !target.closest(".monaco-editor")) target.scrollIntoView({ block: "center" });
  return true;
}

interface PointerProps {
  points: readonly Finder[];
  onSight(isInSight: boolean): void;
}

/** A ring round the control that a step speaks of, wherever that moves. Clicks go through it. */
export function Pointer({ points, onSight }: PointerProps): ReactNode {
  const ring = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const { style } = ring.current as HTMLElement;
    let [frame, isShown] = [0, false];
    const follow = (): void => {
      if (!isShown) isShown = bringIntoView(points);
      const target = points.map((find) => find()).find(Boolean);
      const box = target && visibleBox(target);
      style.display = box ? "" : "none";
      if (box) {
        style.translate = `${box.left - MARGIN}px ${box.top - MARGIN}px`;
        style.width = `${box.width + 2 * MARGIN}px`;
        style.height = `${box.height + 2 * MARGIN}px`;
      }
      onSight(Boolean(box));
      frame = requestAnimationFrame(follow);
    };
    follow();
    return () => cancelAnimationFrame(frame);
  }, [points, onSight]);
  return <div ref={ring} className="walk-pointer" data-testid="walk-pointer" />;
}

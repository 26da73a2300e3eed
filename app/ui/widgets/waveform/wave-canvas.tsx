import { type ReactNode, useLayoutEffect, useRef } from "react";
import { useTheme } from "../../state/preferences.ts";
import { Surface } from "./surface.ts";

interface WaveCanvasProps {
  label: string;
  className?: string;
  paint(surface: Surface): void;
}

/** Paints at every render. */
export function WaveCanvas({ label, className, paint }: WaveCanvasProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { theme } = useTheme();
  const held = useRef<{ surface: Surface; theme: string }>(null);
  useLayoutEffect(() => {
    if (held.current?.theme !== theme)
      held.current = { surface: new Surface(canvas.current as HTMLCanvasElement), theme };
    paint(held.current.surface);
  });
  return (
    <canvas ref={canvas} className={className} role="img" aria-label={label} style={{ display: "block" }} />
  );
}

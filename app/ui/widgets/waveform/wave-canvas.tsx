import { type ReactNode, useLayoutEffect, useRef } from "react";
import { useTheme } from "../../state/preferences.ts";
import { Painter, type Picture } from "./painter.ts";

/** Paints at every render. */
export function WaveCanvas({ label, picture }: { label: string; picture(): Picture }): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const theme = useTheme((state) => state.theme);
  const held = useRef<{ painter: Painter; theme: string }>(null);
  useLayoutEffect(() => {
    if (held.current?.theme !== theme)
      held.current = { painter: new Painter(canvas.current as HTMLCanvasElement), theme };
    held.current.painter.paint(picture());
  });
  return <canvas ref={canvas} role="img" aria-label={label} style={{ display: "block" }} />;
}

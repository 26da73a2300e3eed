import "./screen.css";
import { Camera } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "../../kit/button.tsx";
import { download } from "../../kit/download.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { attempt } from "../../kit/notices.ts";
import { usePanelVisible } from "../../kit/panel-visible.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { followGamepad, PAD_KEYS, pressButton, releaseButtons } from "./pad.ts";

const KEYS_HINT =
  "Click the picture, then: arrows, X ✕, C ○, Z □, S △, Q W 1 2 shoulders, Enter START, Space SELECT";
const FRAME_MS = 33;

/** Keeps the canvas showing the picture. `shown` is told its size, or null while the display is off. */
function followPicture(canvas: HTMLCanvasElement, shown: (size: string | null) => void): () => void {
  let [busy, stale, closed] = [false, false, false];
  const draw = async (): Promise<boolean> => {
    const { width, height, rgba, enabled } = await worker.devices.picture();
    shown(enabled ? `${width} × ${height}` : null);
    if (!enabled) return false;
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    canvas
      .getContext("2d")
      ?.putImageData(new ImageData(rgba as Uint8ClampedArray<ArrayBuffer>, width, height), 0, 0);
    return true;
  };
  const follow = async (): Promise<void> => {
    while (stale && !closed) {
      stale = false;
      const nextFrame = new Promise((resolve) => setTimeout(resolve, FRAME_MS));
      if ((await draw()) && useStatus.getState().running) stale = true;
      await nextFrame;
    }
  };
  const refresh = async (): Promise<void> => {
    stale = true;
    if (busy) return;
    busy = true;
    await attempt(follow());
    busy = false;
  };
  void refresh();
  const unsubscribe = useStatus.subscribe((now, before) => now.revision !== before.revision && refresh());
  return () => {
    closed = true;
    unsubscribe();
  };
}

function onKey(event: KeyboardEvent): void {
  const button = PAD_KEYS[event.code];
  if (!button || (event.type === "keydown" && (event.ctrlKey || event.metaKey || event.altKey))) return;
  event.preventDefault();
  pressButton(button, event.type === "keydown");
}

export function ScreenPanel(): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [size, setSize] = useState<string | null>(null);
  const visible = usePanelVisible();
  useEffect(
    () => (visible && canvas.current ? followPicture(canvas.current, setSize) : undefined),
    [visible],
  );
  useEffect(followGamepad, []);
  const save = (): void => canvas.current?.toBlob((png) => png && download("screen.png", png));
  return (
    <div className="column">
      <div className="bar">
        {size}
        <span className="pad-keys muted">{KEYS_HINT}</span>
        <Button icon={Camera} title="Save the picture" disabled={!size} onClick={save} />
      </div>
      <div
        className="television"
        role="application"
        aria-label="Picture and pad"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the pad's keys
        tabIndex={0}
        onKeyDown={onKey}
        onKeyUp={onKey}
        onBlur={releaseButtons}
      >
        <canvas ref={canvas} />
        {!size && (
          <EmptyState title="The display is off">
            A BIOS, cart or program that uses the GPU shows its picture here.
          </EmptyState>
        )}
      </div>
    </div>
  );
}

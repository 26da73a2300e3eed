import type { Landmark } from "../../../debug/landmarks.ts";
import { BUS_DEVICES, type BusDeviceName } from "../../../machine/bus/control-registers.ts";
import { busyColumns } from "../../state/capture/busy-columns.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { Rectangles } from "../../widgets/waveform/rectangles.ts";
import type { Surface } from "../../widgets/waveform/surface.ts";

export const STRIP_MARGIN = 6;
const [HEIGHT, LANDMARK_HEIGHT] = [22, 11];

const DEVICE_COLOURS: Readonly<Record<BusDeviceName, string>> = {
  exp1: "--cyan",
  exp3: "--green",
  bios: "--blue",
  spu: "--purple",
  cdrom: "--orange",
  exp2: "--yellow",
};

/** The first kind is the last to give way, to the others' words and to the pointer. */
const KINDS: readonly Landmark["kind"][] = ["fault", "hook", "post", "routine"];
const KIND_COLOURS = { fault: "--error", hook: "--accent", post: "--text", routine: "--faint" } as const;

export interface Strip {
  capture: Capture;
  landmarks: readonly Landmark[];
  width: number;
  /** Cycles in a pixel. */
  scale: number;
}

/** The one that the pointer means: of the weightiest kind that is near, the nearest. */
export function landmarkNear(
  landmarks: readonly Landmark[],
  at: number,
  within: number,
): Landmark | undefined {
  const distance = ({ cycle }: Landmark): number => Math.abs(cycle - at);
  return landmarks
    .filter((landmark) => distance(landmark) <= within)
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind) || distance(a) - distance(b))[0];
}

function wordOf({ kind, text }: Landmark): string {
  return { fault: "exception", hook: text.split(" ")[0], post: text.slice(-2), routine: "" }[kind];
}

function paintLandmarks(surface: Surface, { landmarks, scale }: Strip): void {
  const height = surface.pixels(LANDMARK_HEIGHT);
  const xOf = ({ cycle }: Landmark): number => surface.pixels(LABEL_WIDTH + cycle / scale);
  const byKind = KINDS.map((kind) => landmarks.filter((landmark) => landmark.kind === kind));
  for (const landmark of byKind.flat().reverse()) {
    const top = landmark.kind === "routine" ? height - surface.pixels(2) : 0;
    surface.fill(KIND_COLOURS[landmark.kind], xOf(landmark), top, surface.line, height - top);
  }
  // A word may hide the lines of lesser kinds only.
  const taken: [number, number][] = [];
  for (const ofKind of byKind.slice(0, -1)) {
    taken.push(...[...new Set(ofKind.map(xOf))].map((x): [number, number] => [x, x + surface.line]));
    for (const [index, landmark] of ofKind.entries()) {
      const [word, x, gap] = [wordOf(landmark), xOf(landmark), surface.pixels(2)];
      const width = surface.widthOf(word) + gap;
      const left = [x + surface.line, x - width].find(
        (at) =>
          at >= surface.pixels(LABEL_WIDTH) &&
          at + width <= surface.canvas.width &&
          taken.every(([from, to]) => to <= at || from >= at + width),
      );
      const isLastHere = index + 1 === ofKind.length || xOf(ofKind[index + 1]) !== x;
      // A code holds from its line on, so it is never written before that.
      if (left === undefined || !isLastHere || (left < x && landmark.kind === "post")) continue;
      taken.push([left, left + width]);
      surface.fill("--surface", left, 0, width, height - surface.pixels(2));
      surface.text(word, left + gap / 2, height / 2, KIND_COLOURS[landmark.kind]);
    }
  }
}

export function paintStrip(surface: Surface, strip: Strip): void {
  const { capture, width, scale } = strip;
  surface.begin(width, HEIGHT);
  const [left, top] = [surface.pixels(LABEL_WIDTH), surface.pixels(LANDMARK_HEIGHT)];
  const room = surface.canvas.height - top;
  surface.text("whole run", surface.pixels(6), surface.canvas.height / 2, "--muted");
  surface.fill("--chrome", left, top, surface.canvas.width, room);
  const gone = surface.pixels(capture.start / scale);
  if (gone > surface.widthOf("no longer in the capture"))
    surface.text("no longer in the capture", left + gone / 2, top + room / 2, "--muted", "center");

  const used = capture.activity(capture.trace.first, capture.trace.end);
  const rows = BUS_DEVICES.map((device, bit) => ({ device, bit, columns: new Rectangles() })).filter(
    ({ bit }) => (used >> bit) & 1,
  );
  const height = Math.max(Math.floor(room / rows.length), 1);
  for (const { first, end, seen } of busyColumns(capture, { left: 0, scale }, width - LABEL_WIDTH)) {
    const x = surface.pixels(first);
    const across = Math.max(surface.pixels(end) - x, 1);
    for (const [place, { bit, columns }] of rows.entries())
      if ((seen >> bit) & 1) columns.rect(left + x, top + place * height, across, height);
  }
  for (const { device, columns } of rows) surface.fillAll(DEVICE_COLOURS[device], columns, 0.8);
  paintLandmarks(surface, strip);
}

/** The strip that `backdrop` holds, and over it a box round what the waveform shows, in CSS pixels. */
export function paintViewBox(
  surface: Surface,
  backdrop: HTMLCanvasElement,
  width: number,
  from: number,
  to: number,
): void {
  surface.begin(width, HEIGHT);
  const { canvas, line } = surface;
  const [left, across] = [surface.pixels(from), surface.pixels(to) - surface.pixels(from)];
  surface.context.drawImage(backdrop, 0, 0, canvas.width, canvas.height);
  surface.fill("--hover", left, 0, across, canvas.height);
  for (const y of [0, canvas.height - line]) surface.fill("--text", left, y, across, line);
  for (const x of [left, left + across - line]) surface.fill("--text", x, 0, line, canvas.height);
}

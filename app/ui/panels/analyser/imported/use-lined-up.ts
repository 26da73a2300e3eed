import { useMemo, useState } from "react";
import { lengthOf } from "../../../../machine/bus/waveform.ts";
import type { Capture } from "../../../state/capture/capture.ts";
import { type Imported, useImported } from "../../../state/capture/imported.ts";
import {
  type Alignment,
  type Alignments,
  align,
  MOST_COMPARED_CYCLES,
  type Stretch,
  subjectOf,
  usualTolerance,
} from "./align.ts";
import { type Link, linkWires, type OurWire, ourWires } from "./wire-map.ts";

/** An imported capture, held against the emulated one. */
export interface LinedUp {
  file: NonNullable<Imported["file"]>;
  ours: OurWire[];
  links: Link[];
  tolerance: number;
  stretch: Stretch | null;
  alignments: Alignments | null;
  /** The place in `alignments` of the one that is shown. */
  place: number;
  shown: Alignment | undefined;
  choose(place: number): void;
}

function stretchOf(capture: Capture, cursor: number | null, second: number | null): Stretch | null {
  if (cursor === null) return null;
  if (second !== null && second !== cursor) {
    const from = Math.min(cursor, second);
    return { from, to: Math.min(Math.max(cursor, second), from + MOST_COMPARED_CYCLES), isOneAccess: false };
  }
  const access = capture.accessAt(cursor);
  return (
    access && {
      from: access.start,
      to: access.start + lengthOf(access),
      isOneAccess: !access.continues && !access.follows,
    }
  );
}

/** Compares the access at cursor A, or all from A to B. Null unless a file has been opened. */
export function useLinedUp(capture: Capture, cursor: number | null, second: number | null): LinedUp | null {
  const { file, chosen, toleranceNs } = useImported();
  const pinNames = capture.pins.map(({ name }) => name).join();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the same pins arrive anew with each refresh
  const ours = useMemo(() => ourWires(capture.pins), [pinNames]);
  const links = useMemo(() => (file ? linkWires(file.capture, ours, chosen) : []), [file, ours, chosen]);
  const tolerance = toleranceNs ?? (file ? usualTolerance(file.capture) : 0);
  const stretch = file && stretchOf(capture, cursor, second);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a stretch is made anew at each render
  const alignments = useMemo(
    () => file && stretch && align(subjectOf(capture, stretch, file.capture, links, tolerance)),
    [capture, file, links, tolerance, stretch?.from, stretch?.to, stretch?.isOneAccess],
  );
  const [choice, setChoice] = useState<{ among: Alignments | null; place: number } | null>(null);
  if (!file) return null;
  const place = choice?.among === alignments ? choice.place : (alignments?.best ?? 0);
  const choose = (to: number): void => setChoice({ among: alignments, place: to });
  return {
    file,
    ours,
    links,
    tolerance,
    stretch,
    alignments,
    place,
    shown: alignments?.found[place],
    choose,
  };
}

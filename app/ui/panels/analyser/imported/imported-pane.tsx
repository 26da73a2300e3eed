import { ChevronLeft, ChevronRight, X } from "lucide-react";
import { type ReactNode, useState } from "react";
import { nanoseconds } from "../../../../formats/numbers.ts";
import { cyclesToNs } from "../../../../machine/clock.ts";
import { count } from "../../../../machine/format.ts";
import { Button } from "../../../kit/button.tsx";
import { Segmented, Select } from "../../../kit/choice.tsx";
import { useImported } from "../../../state/capture/imported.ts";
import { cycleCount, duration, grouped } from "../../../widgets/units.ts";
import { TextInput } from "../../../widgets/value-input.tsx";
import { type Alignment, type Alignments, MOST_COMPARED_CYCLES, type Stretch } from "./align.ts";
import type { LinedUp } from "./use-lined-up.ts";

const VIEWS = ["Differences", "Wires"] as const;
const MOST_LISTED = 200;
const NS_PER_CYCLE = cyclesToNs(1);

function Wires({ file, ours, links }: LinedUp): ReactNode {
  /** Only the list in use has all its options: a thousand wires would have fifty thousand. */
  const [open, setOpen] = useState<string | null>(null);
  const choose = (theirs: string, wire: string | null): void =>
    useImported.setState(({ chosen }) => ({
      chosen: new Map([
        ...[...chosen].filter(([, other]) => other === null || other !== wire),
        [theirs, wire],
      ]),
    }));
  return (
    <div className="section wire-map" data-arrow-keys>
      {file.capture.wires.map(({ name, times }) => {
        const own = links.find(({ theirs }) => theirs.name === name)?.name ?? null;
        const hasAll = open === name || file.capture.wires.length <= 128;
        return (
          // biome-ignore lint/a11y/noStaticElementInteractions: it only hears that its list is about to be used
          <div key={name} className="row" onFocus={() => setOpen(name)} onPointerEnter={() => setOpen(name)}>
            <span className="clip mono" title={`${name}: ${count(times.length - 1, "edge")}`}>
              {name}
            </span>
            <Select
              label={`The file's ${name} is`}
              value={own}
              options={hasAll ? [null, ...ours.map((wire) => wire.name)] : [own]}
              describe={(each) => ours.find((wire) => wire.name === each)?.title ?? "not used"}
              onChange={(wire) => choose(name, wire)}
            />
          </div>
        );
      })}
    </div>
  );
}

type Found = LinedUp & { stretch: Stretch; alignments: Alignments; shown: Alignment };

function Differences({ file, stretch, alignments, place, shown, choose }: Found): ReactNode {
  const { found, isWhole } = alignments;
  const { differences, edges, shift } = shown;
  const differing = found.flatMap((each, index) => (each.differences.length > 0 ? index : []));
  const nextDiffering = differing.find((index) => index > place) ?? differing.at(0);
  const intoFile = stretch.from + (shift - file.capture.startNs) / NS_PER_CYCLE;
  const cycles = stretch.to - stretch.from;
  const what = stretch.isOneAccess
    ? "the access at A"
    : `${cycleCount(cycles)}${cycles === MOST_COMPARED_CYCLES ? ", the most at once" : ""}`;
  return (
    <div className="section stack">
      <p role="status">
        {differences.length === 0 ? (
          <strong className="ok">All {count(edges, "edge")} agree</strong>
        ) : (
          <strong className="error">
            {count(differences.length, "difference")} in {count(edges, "edge")}
          </strong>
        )}{" "}
        <span className="muted">
          of {what}, at {duration(intoFile)} in the file
        </span>
      </p>
      {found.length > 1 && (
        <div className="row wrap">
          <span className="row stepper">
            <Button
              icon={ChevronLeft}
              title="Previous match in the file"
              disabled={place === 0}
              onClick={() => choose(place - 1)}
            />
            match {grouped(place + 1)} of {isWhole ? "" : "the first "}
            {grouped(found.length)}
            <Button
              icon={ChevronRight}
              title="Next match in the file"
              disabled={place === found.length - 1}
              onClick={() => choose(place + 1)}
            />
          </span>
          <Button disabled={nextDiffering === undefined} onClick={() => choose(nextDiffering ?? place)}>
            Next that differs ({grouped(differing.length)})
          </Button>
        </div>
      )}
      <ul className="differences" aria-label="Differences">
        {differences.slice(0, MOST_LISTED).map(({ ns, text }) => (
          <li key={`${ns} ${text}`}>
            <span className="mono muted">
              +{Math.max(ns / NS_PER_CYCLE - stretch.from, 0).toFixed(1)} cycles
            </span>{" "}
            {text}
          </li>
        ))}
        {differences.length > MOST_LISTED && (
          <li className="muted">and {grouped(differences.length - MOST_LISTED)} more</li>
        )}
      </ul>
    </div>
  );
}

function whyNot({ stretch, alignments }: LinedUp): string {
  if (!stretch) return "Click an access in the waveform, and the file is lined up over it.";
  if (!alignments)
    return "To line the file up, one of its wires must be a strobe or a chip select that falls in this access. Say which is which under Wires.";
  return "The file has no access like this one: none with the same strobe and chip select. Click another access, or check the wires.";
}

/** A capture of a real console: its wires, and where it differs from the emulated one. */
export function ImportedPane({ linedUp }: { linedUp: LinedUp }): ReactNode {
  const { file, links, tolerance, stretch, alignments, shown } = linedUp;
  const isMapped = links.some(({ role }) => role === "strobe" || role === "select");
  const [view, setView] = useState<(typeof VIEWS)[number]>(isMapped ? "Differences" : "Wires");
  return (
    <section className="side-pane" aria-label="Imported capture" data-testid="imported">
      <div className="bar">
        <h3 className="clip" title={file.name}>
          {file.name}
        </h3>
        <Segmented label="Show" value={view} options={VIEWS} onChange={setView} />
        <Button
          icon={X}
          title="Close the imported capture"
          onClick={() => useImported.setState({ file: null })}
        />
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <div className="fill" tabIndex={0}>
        {view === "Wires" ? (
          <Wires {...linedUp} />
        ) : stretch && alignments && shown ? (
          <Differences {...linedUp} stretch={stretch} alignments={alignments} shown={shown} />
        ) : (
          <p className="section muted">{whyNot(linedUp)}</p>
        )}
      </div>
      <div className="row status-line">
        <span className="clip muted">
          {links.length} of {count(file.capture.wires.length, "wire")} used, in steps of{" "}
          {duration(file.capture.stepNs / NS_PER_CYCLE)}
        </span>
        Tolerance
        <TextInput
          label="Tolerance in ns"
          size={3}
          style={{ height: 18 }}
          value={`${tolerance}`}
          onCommit={(text) =>
            useImported.setState({ toleranceNs: text.trim() === "" ? null : Math.max(nanoseconds(text), 1) })
          }
        />
        ns
      </div>
    </section>
  );
}

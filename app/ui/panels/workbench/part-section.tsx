import { type ReactNode, useState } from "react";
import { nanoseconds } from "../../../formats/numbers.ts";
import {
  FIGURE_NAMES,
  type FigureName,
  fastestSafe,
  type MemoryPart,
  margins,
  NO_SAFE_SETTING,
  PART_FIGURES,
} from "../../../machine/bus/margins.ts";
import { SPEED_GRADE_NAMES, SPEED_GRADES } from "../../../machine/bus/speed-grades.ts";
import type { BusTiming } from "../../../machine/bus/timing.ts";
import { hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Select } from "../../kit/choice.tsx";
import { sameData } from "../../state/link/same-data.ts";
import { changeSetup, useSetup } from "../../state/setup.ts";
import { TextInput } from "../../widgets/value-input.tsx";
import { marginText } from "./requirements.ts";

function withFigure(part: MemoryPart, name: FigureName, text: string): MemoryPart {
  const { [name]: _dropped, ...rest } = part;
  if (text.trim() === "") return rest;
  return { ...rest, [name]: nanoseconds(text) };
}

export interface PartChoice {
  part: MemoryPart;
  /** The listed part that has just these figures. */
  grade: (typeof SPEED_GRADES)[number] | undefined;
  choose(name: string | null): void;
  setFigures(part: MemoryPart): void;
}

/** The part on the workbench. At first it is the one that the cart is checked against. */
export function usePart(): PartChoice {
  const stated = useSetup(({ setup }) => setup?.cartPart ?? null);
  const [typed, setFigures] = useState<MemoryPart | null>(null);
  const [chosen, setChosen] = useState<string | null>(null);
  const part = typed ?? stated ?? {};
  // Several parts share their figures, so the one that was chosen comes first.
  const grades = SPEED_GRADES.filter(({ figures }) => sameData(figures, part));
  const choose = (name: string | null): void => {
    setChosen(name);
    setFigures(SPEED_GRADES.find((each) => each.name === name)?.figures ?? {});
  };
  return { part, grade: grades.find(({ name }) => name === chosen) ?? grades.at(0), choose, setFigures };
}

interface PartProps {
  timing: BusTiming;
  choice: PartChoice;
}

/** Which part, whether the setting suits it, and the fastest that does. */
export function PartCheck({
  timing,
  choice,
  onUse,
}: PartProps & { onUse(timing: BusTiming): void }): ReactNode {
  const { part, grade, choose } = choice;
  const found = margins(timing, part);
  const missed = found
    .filter(({ marginNs }) => marginNs < 0)
    .map(({ figure }) => PART_FIGURES[figure].symbol);
  const safe = found.length > 0 ? fastestSafe(timing, part) : null;
  return (
    <div className="row wrap part-check" data-testid="part-check">
      <Select
        label="Part and speed grade"
        value={grade?.name ?? null}
        options={[null, ...SPEED_GRADE_NAMES]}
        describe={(name) => name ?? "Another part"}
        onChange={choose}
      />
      {found.length === 0 && (
        <span className="muted">Is my part fast enough? Choose it, or type its figures below.</span>
      )}
      {missed.length > 0 && <strong className="error">Misses {missed.join(", ")}</strong>}
      {found.length > 0 && missed.length === 0 && <strong className="ok">Fast enough</strong>}
      {found.length > 0 && !safe && <span className="error">{NO_SAFE_SETTING}</span>}
      {safe && (
        <>
          <span>
            Fastest safe setting: <code>{hex(safe.delaySize)}h</code>
            {safe.comDelay !== timing.comDelay && `, with ${hex(safe.comDelay)}h in COM_DELAY`}
          </span>
          <Button onClick={() => onUse(safe)}>Try it</Button>
        </>
      )}
    </div>
  );
}

/** A memory part's datasheet, held against a setting. */
export function PartSection({ timing, choice: { part, grade, setFigures } }: PartProps): ReactNode {
  const stated = useSetup(({ setup }) => setup?.cartPart ?? null);
  const found = margins(timing, part);
  const isStated = sameData(stated, part);
  return (
    <section className="section stack">
      <h3 className="heading">The part's figures</h3>
      {grade && <p className="muted">From {grade.source}</p>}
      <table className="table">
        <thead>
          <tr>
            <th>From its datasheet</th>
            <th>Needs, ns</th>
            <th className="number">Gets</th>
            <th className="number">Margin</th>
          </tr>
        </thead>
        <tbody>
          {FIGURE_NAMES.map((name) => {
            const { title, symbol, between } = PART_FIGURES[name];
            const [{ givenNs, marginNs }] = margins(timing, { [name]: part[name] ?? 0 });
            return (
              <tr key={name} title={`From ${between}`}>
                <td>
                  {title} <span className="muted">{symbol}</span>
                </td>
                <td>
                  <TextInput
                    label={title}
                    size={5}
                    style={{ height: 18 }}
                    value={`${part[name] ?? ""}`}
                    onCommit={(text) => setFigures(withFigure(part, name, text))}
                  />
                </td>
                <td className="number">{givenNs.toFixed(1)} ns</td>
                <td className={`number ${marginNs < 0 ? "error" : "ok"}`}>
                  {name in part && marginText(marginNs)}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {(found.length > 0 || stated) && (
        <p className="row wrap">
          <Button onClick={() => changeSetup({ cartPart: isStated || found.length === 0 ? null : part })}>
            {isStated || found.length === 0
              ? "Stop checking the cart, and reset"
              : "Check the cart against it, and reset"}
          </Button>
          {isStated && <span className="muted">An EXP1 access that is too fast goes to Problems.</span>}
        </p>
      )}
    </section>
  );
}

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

function withFigure(part: MemoryPart, name: FigureName, text: string): MemoryPart {
  const { [name]: _dropped, ...rest } = part;
  if (text.trim() === "") return rest;
  return { ...rest, [name]: nanoseconds(text) };
}

/** A memory part's datasheet, held against a setting. */
export function PartSection({
  timing,
  onUse,
}: {
  timing: BusTiming;
  onUse(timing: BusTiming): void;
}): ReactNode {
  const stated = useSetup(({ setup }) => setup?.cartPart ?? null);
  const [typed, setTyped] = useState<MemoryPart | null>(null);
  const part = typed ?? stated ?? {};
  const found = margins(timing, part);
  const safe = found.length > 0 ? fastestSafe(timing, part) : null;
  const [chosen, setChosen] = useState<string | null>(null);
  // Several parts share their figures, so the one that was chosen comes first.
  const grades = SPEED_GRADES.filter(({ figures }) => sameData(figures, part));
  const grade = grades.find(({ name }) => name === chosen) ?? grades.at(0);
  const choose = (name: string | null): void => {
    setChosen(name);
    setTyped(SPEED_GRADES.find((each) => each.name === name)?.figures ?? {});
  };
  const isStated = sameData(stated, part);
  return (
    <section className="section stack">
      <h3 className="heading">Is my part fast enough?</h3>
      <p className="row wrap">
        <Select
          label="Part and speed grade"
          value={grade?.name ?? null}
          options={[null, ...SPEED_GRADE_NAMES]}
          describe={(name) => name ?? "Another part"}
          onChange={choose}
        />
        <span className="muted">{grade ? `From ${grade.source}` : "Choose one, or type its figures"}</span>
      </p>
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
                    onCommit={(text) => setTyped(withFigure(part, name, text))}
                  />
                </td>
                <td className="number">{givenNs.toFixed(1)} ns</td>
                <td className={`number ${marginNs < 0 ? "error" : "ok"}`}>
                  {name in part &&
                    (marginNs < 0 ? `${(-marginNs).toFixed(1)} ns short` : `+${marginNs.toFixed(1)} ns`)}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      {found.length > 0 && !safe && <p className="error">{NO_SAFE_SETTING}</p>}
      {safe && (
        <p className="row wrap">
          <span>
            Fastest safe setting: <code>{hex(safe.delaySize)}h</code>
            {safe.comDelay !== timing.comDelay && `, with ${hex(safe.comDelay)}h in COM_DELAY`}
          </span>
          <Button onClick={() => onUse(safe)}>Try it</Button>
        </p>
      )}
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

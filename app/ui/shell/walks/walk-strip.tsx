import "./walks.css";
import { Check, RotateCcw, X } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import { setupOf } from "../../../formats/work.ts";
import { Button } from "../../kit/button.tsx";
import { attempt } from "../../kit/notices.ts";
import { useBusStep } from "../../state/bus-step.ts";
import { newId } from "../../state/ids.ts";
import { showLayout } from "../../state/layouts.ts";
import { sameData } from "../../state/link/same-data.ts";
import { showManual } from "../../state/manual.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { changeSetupWithin, presentSetup } from "../../state/setup.ts";
import { leaveWalk, startWalk, WALK_TITLES, type WalkId } from "../../state/walk.ts";
import { BOOT_WALK } from "./boot-walk.ts";
import { CART_WALK } from "./cart-walk.ts";
import { bringIntoView, Pointer } from "./pointer.tsx";
import { TIMING_WALK } from "./timing-walk.ts";
import type { Step, Walk } from "./walk.ts";

const WALKS: Readonly<Record<WalkId, Walk>> = { boot: BOOT_WALK, cart: CART_WALK, timing: TIMING_WALK };
const LOOK_MS = 120;

/** A walk speaks of the plain console. Whatever was plugged in goes to Undo, with the settings. */
async function clearBench(): Promise<void> {
  const plain = setupOf({});
  useBusStep.setState({ device: null, skipsFetches: false });
  if (!sameData(presentSetup(), plain)) await changeSetupWithin({ ticket: newId(), rest: () => {} }, plain);
}

function showStep({ layout }: Walk, { panels = [], points }: Step): void {
  showLayout(layout);
  for (const id of panels) showPanel(id);
  bringIntoView(points);
}

/** Calls back once with what has happened, unless the function that it gives is called first. */
function awaitOutcome(step: Step, done: (outcome: string) => void): () => void {
  const look = step.watch();
  let isOver = false;
  const poll = async (): Promise<void> => {
    // A worker that has died says so itself, and is restarted.
    const outcome = await (async () => look())().catch(() => null);
    if (isOver) return;
    if (outcome) done(outcome);
    else setTimeout(poll, LOOK_MS);
  };
  void poll();
  return () => {
    isOver = true;
  };
}

function Marked({ text }: { text: string }): ReactNode {
  return text.split(/(\*\*.+?\*\*|`.+?`)/).map((part, place) => {
    const key = `${place} ${part}`;
    if (place % 2 === 0) return part;
    return part.startsWith("`") ? (
      <code key={key}>{part.slice(1, -1)}</code>
    ) : (
      <b key={key}>{part.slice(2, -2)}</b>
    );
  });
}

function Ending({ id }: { id: WalkId }): ReactNode {
  const ids = Object.keys(WALKS) as WalkId[];
  const next = ids.at(ids.indexOf(id) + 1);
  return (
    <>
      <Button onClick={() => showManual(WALKS[id].more)}>Read on</Button>
      <Button variant="primary" onClick={() => (next ? startWalk(next) : leaveWalk())}>
        {next ? `Next: ${WALK_TITLES[next]}` : "Finish"}
      </Button>
    </>
  );
}

/** Under the toolbar, so that it covers nothing: what has just happened, and what to do next. */
export function WalkStrip({ id }: { id: WalkId }): ReactNode {
  const walk = WALKS[id];
  const [steps] = useState(walk.steps);
  const [isReady, setReady] = useState(false);
  const [outcomes, setOutcomes] = useState<readonly string[]>([]);
  const [isInSight, setInSight] = useState(true);
  const step = steps.at(outcomes.length);

  useEffect(() => void attempt(clearBench()).then((isClear) => (isClear ? setReady(true) : leaveWalk())), []);
  useEffect(() => {
    if (!isReady || !step) return undefined;
    showStep(walk, step);
    return awaitOutcome(step, (outcome) => setOutcomes((before) => [...before, outcome]));
  }, [isReady, walk, step]);

  return (
    <section className="walk" aria-label="Guided walk">
      <p className="walk-title">
        <strong>{WALK_TITLES[id]}</strong>
        <span className="muted">{step ? `Step ${outcomes.length + 1} of ${steps.length}` : "Done"}</span>
      </p>
      <div className="walk-text" aria-live="polite" aria-atomic>
        <p className="muted">
          {outcomes.length > 0 && <Check size={13} className="ok" role="img" aria-label="Done:" />}
          {outcomes.at(-1) ?? walk.opening}
        </p>
        <p className="walk-step" data-testid="walk-step">
          {isReady && <Marked text={step?.text ?? walk.closing} />}
        </p>
      </div>
      {step && !isInSight && <Button onClick={() => showStep(walk, step)}>Show me where</Button>}
      {step ? (
        <Button icon={RotateCcw} title="Start this walk again" onClick={() => startWalk(id)} />
      ) : (
        <Ending id={id} />
      )}
      <Button icon={X} title="Leave the walk" onClick={leaveWalk} />
      {isReady && step && <Pointer key={outcomes.length} points={step.points} onSight={setInSight} />}
    </section>
  );
}

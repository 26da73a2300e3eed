import { PLUGGED_KINDS, recordOf } from "../../../formats/work.ts";
import { attempt, dismissKey, notify } from "../../kit/notices.ts";
import { newId } from "../ids.ts";
import { changeSetupWithin } from "../setup.ts";
import { describeStep, forget, type UndoStep, useUndo } from "../undo.ts";
import { replaceRecords } from "./records.ts";

const NOTICE = "undo";

export function sentenceOf(step: UndoStep): string {
  return `${step.verb} ${describeStep(step)}.`;
}

/** What this replaces in its turn becomes a step too. If the machine refuses, it rejects and the step stays. */
export async function undo(id: string): Promise<void> {
  const records = useUndo.getState().steps[id]?.records;
  if (!records) return;
  const ticket = newId();
  const plugged = PLUGGED_KINDS.filter((kind) => kind in records).map((kind) => [kind, records[kind]]);
  const changes = { ...recordOf(records, "machine"), ...Object.fromEntries(plugged) };
  const rest = (): void => {
    forget(id);
    replaceRecords(records, ticket);
  };
  if (Object.keys(changes).length > 0) await changeSetupWithin({ ticket, rest }, changes);
  else rest();
}

/** Shows the newest step in a notice, which comes back after a reload until it is answered. */
export function offerUndo(): void {
  useUndo.subscribe(({ steps, offer }, before) => {
    const step = offer === null ? undefined : steps[offer];
    if (offer === null || !step) dismissKey(NOTICE);
    else if (step !== before.steps[offer] || offer !== before.offer) {
      notify({
        kind: "info",
        key: NOTICE,
        text: sentenceOf(step),
        action: { label: "Undo", run: () => void attempt(undo(offer)) },
        closed: () => useUndo.setState({ offer: null }),
      });
    }
  });
}

import { type FormEvent, type ReactNode, useId, useState } from "react";
import type { Breakpoint } from "../../../debug/breakpoints/breakpoint.ts";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { messageOf } from "../../kit/notices.ts";
import { putBreakpoint } from "../../state/breakpoints.ts";
import { worker } from "../../state/link/worker.ts";
import { NumberInput } from "../value-input.tsx";
import { Field, TextField, TriggerFields } from "./trigger-fields.tsx";

function BreakpointDialog({ original }: { original: Breakpoint }): ReactNode {
  const [draft, setDraft] = useState(original);
  const [refusal, setRefusal] = useState("");
  const form = useId();
  const change = (changes: Partial<Breakpoint>): void => {
    setDraft((before) => ({ ...before, ...changes }));
    setRefusal("");
  };
  const save = async (event: FormEvent): Promise<void> => {
    event.preventDefault();
    try {
      // A line may well have no code until the next build.
      await worker.breakpoints.check(
        draft.trigger.kind === "line" ? { ...draft, trigger: { kind: "hook" } } : draft,
      );
      putBreakpoint(draft);
      closeDialog();
    } catch (error) {
      setRefusal(messageOf(error));
    }
  };
  const actions = (
    <Button variant="primary" type="submit" form={form}>
      Save
    </Button>
  );
  return (
    <Dialog title="Breakpoint" onClose={closeDialog} actions={actions}>
      <form id={form} className="stack" style={{ width: 480 }} onSubmit={save}>
        <dl className="facts" style={{ rowGap: 6 }}>
          <TriggerFields trigger={draft.trigger} onChange={(trigger) => change({ trigger })} />
          <TextField
            label="Condition"
            hint="a0 == 10 && byte[a1] != 0"
            value={draft.condition ?? ""}
            onChange={(condition) => change({ condition })}
          />
          <Field label="From hit">
            <NumberInput
              label="From hit"
              value={draft.fromHit ?? 1}
              min={1}
              onCommit={(fromHit) => change({ fromHit })}
            />
          </Field>
          <TextField
            label="Log instead"
            hint="copying {a2:d} bytes to {a0}"
            value={draft.log ?? ""}
            onChange={(log) => change({ log })}
          />
        </dl>
        <p className="muted">
          Numbers are hex, or decimal after #. Expressions know registers, symbols, <code>cycle</code>, and
          the event's <code>value</code> and <code>address</code>.
        </p>
        <p className="error" role="alert">
          {refusal}
        </p>
      </form>
    </Dialog>
  );
}

export function editBreakpoint(breakpoint: Breakpoint): void {
  openDialog(<BreakpointDialog original={breakpoint} />);
}

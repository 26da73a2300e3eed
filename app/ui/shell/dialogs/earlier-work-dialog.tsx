import "./earlier-work.css";
import { Download, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { attempt } from "../../kit/notices.ts";
import { describeStep, forget, useUndo } from "../../state/undo.ts";
import { describePiece, discardPiece, downloadPieces, useBadPieces } from "../../state/work/bad-pieces.ts";
import { sentenceOf, undo } from "../../state/work/undo.ts";

const WHEN = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

/** This is the one thing that cannot be undone, so it takes two clicks. */
function DeleteButton({ onDelete }: { onDelete(): unknown }): ReactNode {
  const [isArmed, setArmed] = useState(false);
  return (
    <Button
      icon={Trash2}
      title="Delete"
      onClick={({ detail: clicks }) => (isArmed && clicks < 2 ? onDelete() : setArmed(true))}
      onBlur={() => setArmed(false)}
    >
      {isArmed && "Delete for good"}
    </Button>
  );
}

function Item({ text, children }: { text: string; children: ReactNode }): ReactNode {
  return (
    <fieldset className="row earlier-item" aria-label={text}>
      <span className="spacer">{text}</span>
      {children}
    </fieldset>
  );
}

function EarlierWorkDialog(): ReactNode {
  const steps = Object.entries(useUndo((state) => state.steps)).filter(([, step]) => describeStep(step));
  const pieces = useBadPieces((state) => state.pieces);
  const takeBack = (id: string): void => {
    closeDialog();
    void attempt(undo(id));
  };
  return (
    <Dialog title="Earlier work" onClose={closeDialog}>
      <div className="stack earlier-work">
        {pieces.length > 0 && <h3 className="heading">Cannot be read</h3>}
        {pieces.map((piece, index) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: several pieces may have one key
          <Item key={`${index} ${piece.key}`} text={describePiece(piece)}>
            <Button icon={Download} onClick={() => attempt(downloadPieces([piece]))}>
              Download
            </Button>
            <DeleteButton onDelete={() => attempt(discardPiece(piece))} />
          </Item>
        ))}
        <h3 className="heading">Replaced or removed</h3>
        {steps.length === 0 && (
          <p className="muted">
            Nothing yet. A cart, source or breakpoint that you replace or remove is kept here.
          </p>
        )}
        {steps.toReversed().map(([id, step]) => (
          <Item key={id} text={sentenceOf(step)}>
            <span className="muted nowrap">{WHEN.format(step.time)}</span>
            <Button onClick={() => takeBack(id)}>Undo</Button>
            <DeleteButton onDelete={() => forget(id)} />
          </Item>
        ))}
      </div>
    </Dialog>
  );
}

export function showEarlierWork(): void {
  openDialog(<EarlierWorkDialog />);
}

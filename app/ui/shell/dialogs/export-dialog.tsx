import { type ReactNode, useState } from "react";
import { hasOwnBios, OPTIONAL_TITLES } from "../../../debug/left-out.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox } from "../../kit/choice.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { useSetup } from "../../state/setup.ts";
import { useWaiting } from "../../state/waiting.ts";
import { saveWorkspace } from "../../state/work/save-workspace.ts";
import { type WaitingState, waitingState } from "../../state/work/waiting-state.ts";

function describeWaiting({ name, missing, moment }: WaitingState): string {
  const needs = missing
    .map((kind) => `the ${OPTIONAL_TITLES[kind]} ${moment.leftOut[kind]?.name}`)
    .join(" and ");
  return `Keep the machine's state from ${name}${needs && `, which needs ${needs},`} instead of the present one`;
}

function ExportDialog({ waiting }: { waiting: WaitingState | null }): ReactNode {
  const setup = useSetup((state) => state.setup);
  const [included, setIncluded] = useState({ bios: false, disc: false });
  const [keepsWaiting, setKeepsWaiting] = useState(waiting !== null && waiting.missing.length > 0);
  const kept = keepsWaiting ? waiting : null;
  const save = (): void => {
    closeDialog();
    void attempt(saveWorkspace(included, kept));
  };
  const actions = (
    <Button variant="primary" onClick={save}>
      Save
    </Button>
  );
  return (
    <Dialog title="Save a workspace file" onClose={closeDialog} actions={actions}>
      <div className="stack" style={{ maxWidth: 440 }}>
        <p>
          It holds your sources, images, breakpoints, settings and layout, and the machine as it is now.
          Attach it to a bug report, or drop it here to come back.
        </p>
        {waiting && (
          <Checkbox checked={keepsWaiting} onChange={setKeepsWaiting}>
            {describeWaiting(waiting)}
          </Checkbox>
        )}
        {setup?.bios && hasOwnBios(setup) && !kept?.missing.includes("bios") && (
          <>
            <Checkbox checked={included.bios} onChange={(bios) => setIncluded({ ...included, bios })}>
              Include the BIOS, {setup.bios.name}
            </Checkbox>
            <p className="muted">
              Otherwise only its hash is recorded. RAM is always saved, with whatever the BIOS has copied
              there.
            </p>
          </>
        )}
        {setup?.disc && !kept?.missing.includes("disc") && (
          <Checkbox checked={included.disc} onChange={(disc) => setIncluded({ ...included, disc })}>
            Include the disc, {setup.disc.name}
          </Checkbox>
        )}
      </div>
    </Dialog>
  );
}

export async function showExportDialog(): Promise<void> {
  const waiting = useWaiting.getState().waiting && (await waitingState(await worker.setup.present()));
  openDialog(<ExportDialog waiting={waiting} />);
}

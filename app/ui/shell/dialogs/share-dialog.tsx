import { Copy } from "lucide-react";
import { type ReactNode, useState } from "react";
import { hasOwnBios } from "../../../debug/left-out.ts";
import { FormatError } from "../../../formats/format-error.ts";
import { carriedOf, LEFT_BEHIND, MAX_LINK_CHARACTERS, writeLink } from "../../../formats/share-link.ts";
import { type Records, recordsOf, withoutAbsent } from "../../../formats/work.ts";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { describeStep } from "../../state/undo.ts";
import { toRecords } from "../../state/work/records.ts";
import { grouped } from "../../widgets/units.ts";
import { showExportDialog } from "./export-dialog.tsx";

const TITLE = "Share a link";

interface Shared {
  fragment: string;
  carried: Records;
  leftBehind: Records;
}

function ShareDialog({ fragment, carried, leftBehind }: Shared): ReactNode {
  const [copying, setCopying] = useState("");
  const link = location.origin + location.pathname + fragment;
  const { machine: _settings, ...things } = carried;
  const [listed, unlisted] = [things, leftBehind].map((records) => describeStep({ records }));
  const copy = (): Promise<void> =>
    navigator.clipboard.writeText(link).then(
      () => setCopying("Copied."),
      () => setCopying("The browser refused. Select the link, and copy it."),
    );
  return (
    <Dialog title={TITLE} onClose={closeDialog}>
      <div className="stack" style={{ width: "min(520px, 85vw)", overflowWrap: "anywhere" }}>
        <div className="row">
          <input
            className="mono"
            style={{ flex: 1 }}
            aria-label="Link"
            data-testid="share-link"
            readOnly
            value={link}
            onFocus={({ target }) => {
              target.select();
              // Its start is what tells a person that it is a link.
              requestAnimationFrame(() => target.scrollTo(0, 0));
            }}
          />
          <Button variant="primary" icon={Copy} onClick={copy}>
            Copy
          </Button>
        </div>
        <p>
          It holds {listed ? `${listed}, with the` : "only the"} hardware settings.
          {unlisted && ` It leaves out ${unlisted}.`}
        </p>
        <p className="muted">
          Nothing is uploaded: all of it is in the link, after the #. That is {grouped(fragment.length)}{" "}
          characters, of {grouped(MAX_LINK_CHARACTERS)} at most.
        </p>
        {/^(127\.|localhost$|\[::1\]$)/.test(location.hostname) && (
          <p className="muted">
            {location.host} is this computer. Someone else can put the part from the # on after the address of
            their own pioscope.
          </p>
        )}
        <p role="status">{copying}</p>
      </div>
    </Dialog>
  );
}

function TooLargeDialog({ cause }: { cause: string }): ReactNode {
  const save = (
    <Button variant="primary" onClick={() => attempt(showExportDialog())}>
      Save a workspace file…
    </Button>
  );
  return (
    <Dialog title="Too large for a link" onClose={closeDialog} actions={save}>
      <p style={{ maxWidth: 440 }}>
        {cause} Send a workspace file instead: it opens when it is dropped on the page.
      </p>
    </Dialog>
  );
}

export async function showShareDialog(): Promise<void> {
  const setup = await worker.setup.present();
  const records = withoutAbsent({ ...toRecords(setup), bios: hasOwnBios(setup) ? setup.bios : null });
  const kinds = LEFT_BEHIND.filter((kind) => kind in records);
  // With no source of its own, a link must not unseat the one that the visitor builds.
  if (recordsOf(records, "source").length === 0) delete records.editor;
  try {
    const fragment = await writeLink(records, kinds);
    const leftBehind = Object.fromEntries(kinds.map((kind) => [kind, records[kind]]));
    openDialog(<ShareDialog fragment={fragment} carried={carriedOf(records)} leftBehind={leftBehind} />);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    openDialog(<TooLargeDialog cause={error.message} />);
  }
}

import type { ReactNode } from "react";
import { version } from "../../../../package.json" with { type: "json" };
import type { Command } from "../../kit/command.ts";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { describeKey } from "../../kit/keys.ts";

type Keys = readonly (readonly [key: string, does: string])[];

const PANEL_KEYS: Readonly<Record<string, Keys>> = {
  "Toolbars, fields and lists": [
    ["Tab", "Go to the next one"],
    ["← → ↑ ↓", "Move inside it"],
    ["Space", "Press a field, or open its list"],
  ],
  "Editor and Disassembly": [
    ["F9", "Set or clear a breakpoint"],
    ["Ctrl+F10", "Run to the cursor"],
    ["F12", "Go to the definition (Editor)"],
    ["Enter", "Patch the instruction (Disassembly)"],
  ],
  Waveform: [
    ["← →", "Move the cursor by a clock cycle"],
    ["Shift+← →", "By a beat"],
    ["↑ ↓", "By an access"],
    ["+ − 0", "Zoom in, out, or to the whole capture"],
    ["B", "Put the second cursor here, or take it away"],
  ],
  Console: [
    ["Ctrl+F", "Search"],
    ["Ctrl+C", "Copy the selection, if there is one"],
  ],
};

function KeyList({ title, keys }: { title: string; keys: Keys }): ReactNode {
  return (
    <section className="stack key-list">
      <h3 className="heading">{title}</h3>
      <dl className="facts">
        {keys.flatMap(([key, does]) => [
          <dt key={key}>
            <kbd>{describeKey(key)}</kbd>
          </dt>,
          <dd key={does}>{does}</dd>,
        ])}
      </dl>
    </section>
  );
}

export function showKeys(commands: readonly Command[]): void {
  const groups = (["Run", "File", "View"] as const).map((name): [string, Keys] => [
    name,
    commands.filter(({ group }) => group === name).map(({ keys = [], title }) => [keys[0], title]),
  ]);
  openDialog(
    <Dialog title="Keys" onClose={closeDialog}>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard scrolls it */}
      <div className="key-lists" tabIndex={0}>
        {[...groups, ...Object.entries(PANEL_KEYS)].map(([title, keys]) => (
          <KeyList key={title} title={title} keys={keys} />
        ))}
      </div>
      <p className="muted">pioscope {version}. Nothing that you open leaves this computer.</p>
    </Dialog>,
  );
}

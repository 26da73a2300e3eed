import "./palette.css";
import { Command as List } from "cmdk";
import type { ReactNode } from "react";
import { type Command, commandItem } from "../../kit/command.ts";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import type { MenuAction } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { resetLayout } from "../../state/layouts.ts";
import { exampleItems } from "../files/examples.ts";
import { panelChoices, themeChoices } from "../frame/choices.ts";
import { walkItems } from "../walks/walk-offer.tsx";

function groupsOf(commands: readonly Command[]): Record<string, MenuAction[]> {
  const named = (name: Command["group"]): MenuAction[] =>
    commands.filter(({ group }) => group === name).map(commandItem);
  return {
    Run: named("Run"),
    File: named("File"),
    View: [...named("View"), { label: "Reset this layout", run: resetLayout }, ...themeChoices()],
    Walk: walkItems(),
    Panel: panelChoices(),
    Example: exampleItems().filter((item) => item !== "separator"),
  };
}

/** Every word must be there. A fuzzy match would find "reset" in half of the descriptions. */
function score(value: string, search: string, [description = ""]: string[] = []): number {
  const words = search.toLowerCase().split(" ");
  const holdsAll = (text: string): boolean => words.every((word) => text.toLowerCase().includes(word));
  const label = value.slice(value.indexOf(":") + 1);
  if (label.toLowerCase().startsWith(search.toLowerCase())) return 1;
  return holdsAll(value) ? 0.5 : holdsAll(`${value} ${description}`) ? 0.1 : 0;
}

function choose({ run }: MenuAction): void {
  closeDialog();
  // After the dialog has given the focus back, since the action may move it, or open another.
  setTimeout(() => void attempt((async () => run())()));
}

export function showPalette(commands: readonly Command[]): void {
  openDialog(
    <Dialog title="Commands" onClose={closeDialog}>
      <List
        className="palette"
        label="Find a command, panel or example"
        filter={score}
        loop
        vimBindings={false}
      >
        <List.Input data-first-focus placeholder="Type to find a command, panel or example" />
        <List.List label="Commands">
          <List.Empty className="muted">Nothing has those words.</List.Empty>
          {Object.entries(groupsOf(commands)).flatMap(([group, actions]): ReactNode[] =>
            actions.map((action) => (
              <List.Item
                key={group + action.label}
                className="menu-item"
                value={`${group}:${action.label}`}
                keywords={[action.description ?? ""]}
                onSelect={() => choose(action)}
              >
                <span className="muted palette-group">{group}</span>
                <span className="menu-label">{action.label}</span>
                {action.keys && <kbd>{action.keys}</kbd>}
              </List.Item>
            )),
          )}
        </List.List>
      </List>
    </Dialog>,
  );
}

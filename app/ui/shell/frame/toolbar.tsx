import { Settings } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { Segmented } from "../../kit/choice.tsx";
import type { Command } from "../../kit/command.ts";
import { CommandButton } from "../../kit/command-button.tsx";
import { describeKey } from "../../kit/keys.ts";
import { Menu } from "../../kit/menu.tsx";
import type { MenuAction, MenuItem } from "../../kit/menu-items.ts";
import { SevenSegment } from "../../panels/post/seven-segment.tsx";
import { LAYOUT_NAMES, resetLayout, showLayout, useLayouts } from "../../state/layouts.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { THEME_CHOICES, usePreferences } from "../../state/preferences.ts";
import { useStatus } from "../../state/status.ts";
import { grouped } from "../../widgets/units.ts";
import { COMMANDS } from "../commands.ts";
import { isPanelVisible } from "../dock/dock-control.ts";
import { PANELS } from "../panels.ts";
import { BusStepMenu } from "./bus-step-menu.tsx";

function commandItem({ title, keys, run }: Command): MenuAction {
  return { label: title, keys: keys && describeKey(keys[0]), run };
}

function panelItems(): MenuItem[] {
  const panels = Object.entries(PANELS).map(([id, { title }]) => ({
    label: title,
    checked: isPanelVisible(id),
    run: () => showPanel(id),
  }));
  return [
    ...panels.toSorted((a, b) => a.label.localeCompare(b.label)),
    "separator",
    ...[COMMANDS.maximise, COMMANDS.closePanel].map(commandItem),
    { label: "Reset this layout", run: resetLayout },
  ];
}

const THEME_TITLES = { system: "System theme", dark: "Dark theme", light: "Light theme" };

function settingItems(): MenuItem[] {
  const { theme: chosen } = usePreferences.getState();
  return [
    ...THEME_CHOICES.map((theme) => ({
      label: THEME_TITLES[theme],
      checked: theme === chosen,
      run: () => usePreferences.setState({ theme }),
    })),
    "separator",
    { label: "Board and files…", run: () => showPanel("board") },
    ...[COMMANDS.resetPaused, COMMANDS.saveWorkspace, COMMANDS.earlierWork, COMMANDS.help].map(commandItem),
  ];
}

function Speed(): ReactNode {
  const isFree = usePreferences(({ pace }) => pace === "unthrottled");
  const speed = useStatus(({ running, speed }) =>
    running && speed > 0 ? `${speed.toFixed(speed < 9.995 ? 2 : 0)}×` : "–",
  );
  return (
    <Button
      variant="quiet"
      className="mono speed"
      pressed={isFree}
      aria-label={`Unthrottled. Speed: ${speed}`}
      title={
        isFree ? "Unthrottled. Click for real time." : "Speed against a console's. Click to run unthrottled."
      }
      onClick={() => usePreferences.setState({ pace: isFree ? "real-time" : "unthrottled" })}
    >
      {speed}
    </Button>
  );
}

function Readouts(): ReactNode {
  const post = useStatus((status) => status.post);
  const cycle = useStatus((status) => status.cycle);
  return (
    <>
      <SevenSegment value={post} testId="post-display" />
      <Speed />
      <span className="mono cycle">
        <span className="muted">cycle</span> {grouped(cycle)}
      </span>
    </>
  );
}

export function Toolbar(): ReactNode {
  const running = useStatus((status) => status.running);
  const layout = useLayouts((layouts) => layouts.current);
  return (
    <header className="toolbar">
      <h1>pioscope</h1>
      <CommandButton command={COMMANDS.open}>Open</CommandButton>
      <Menu variant="quiet" items={async () => (await import("../files/examples.ts")).exampleItems()}>
        Examples
      </Menu>
      <hr />
      <CommandButton className="run-button" command={running ? COMMANDS.pause : COMMANDS.run}>
        {running ? "Pause" : "Run"}
      </CommandButton>
      <CommandButton command={COMMANDS.step}>Step</CommandButton>
      <CommandButton command={COMMANDS.stepOver} />
      <CommandButton command={COMMANDS.stepOut} />
      <CommandButton command={COMMANDS.stepBus}>Bus step</CommandButton>
      <BusStepMenu />
      <CommandButton command={COMMANDS.stepBack}>Back</CommandButton>
      <CommandButton command={COMMANDS.continueBack} />
      <CommandButton command={COMMANDS.reset}>Reset</CommandButton>
      <hr />
      <Segmented label="Layout" value={layout} options={LAYOUT_NAMES} onChange={showLayout} />
      <Menu variant="quiet" items={panelItems}>
        Panels
      </Menu>
      <span className="spacer" />
      <Readouts />
      <CommandButton command={COMMANDS.manual} data-testid="help" />
      <Menu icon={Settings} title="Settings" items={settingItems} />
    </header>
  );
}

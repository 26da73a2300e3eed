import { Settings } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "../../kit/button.tsx";
import { Segmented } from "../../kit/choice.tsx";
import { CommandButton } from "../../kit/command-button.tsx";
import { Menu } from "../../kit/menu.tsx";
import { useFit } from "../../kit/use-fit.ts";
import { SevenSegment } from "../../panels/post/seven-segment.tsx";
import { LAYOUT_NAMES, showLayout, useLayouts } from "../../state/layouts.ts";
import { usePreferences } from "../../state/preferences.ts";
import { useStatus } from "../../state/status.ts";
import { grouped } from "../../widgets/units.ts";
import { COMMANDS } from "../commands.ts";
import { BusStepMenu } from "./bus-step-menu.tsx";
import { panelItems, settingItems } from "./menus.ts";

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
  const row = useFit<HTMLDivElement>(4);
  return (
    <header>
      <div ref={row} className="toolbar" role="toolbar" aria-label="Machine">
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
        <CommandButton className="keeps-text" command={COMMANDS.stepBus}>
          Bus step
        </CommandButton>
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
        <CommandButton command={COMMANDS.palette} />
        <CommandButton command={COMMANDS.share} data-testid="share" />
        <CommandButton command={COMMANDS.manual} data-testid="help" />
        <Menu icon={Settings} title="Settings" items={settingItems} />
      </div>
    </header>
  );
}

import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { describeKey } from "../../kit/keys.ts";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { BUS_TARGETS, deviceTargets, useBusStep } from "../../state/bus-step.ts";
import { COMMANDS } from "../commands.ts";

function items(): MenuItem[] {
  const { device: chosen, skipsFetches } = useBusStep.getState();
  const choice = (device: string | null): MenuItem => ({
    label: device ?? "Any device",
    checked: device === chosen,
    run: () => useBusStep.setState({ device }),
  });
  const steps = { Next: COMMANDS.stepBus, Previous: COMMANDS.stepBusBack };
  return [
    ...Object.entries(steps).map(([which, { keys, run }]) => ({
      label: `${which} access${chosen ? ` to ${chosen}` : ""}`,
      keys: describeKey(keys[0]),
      run,
    })),
    "separator",
    choice(null),
    ...BUS_TARGETS.map(({ title }) => choice(title)),
    "separator",
    ...deviceTargets().map(({ title }) => choice(title)),
    "separator",
    {
      label: "Pass over instruction fetches",
      checked: skipsFetches,
      run: () => useBusStep.setState({ skipsFetches: !skipsFetches }),
    },
  ];
}

/** Beside Bus step: which device it stops for. */
export function BusStepMenu(): ReactNode {
  const device = useBusStep((state) => state.device);
  const title = `Bus step stops for ${device ?? "any device"}`;
  return (
    <Menu
      variant="quiet"
      className="bus-step-menu"
      icon={ChevronDown}
      title={title}
      aria-label={title}
      items={items}
    >
      {device && <span>{device}</span>}
    </Menu>
  );
}

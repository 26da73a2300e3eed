import type { DockviewApi, SerializedDockview } from "dockview-react";
import { type LayoutName, type Layouts, useLayouts } from "../../state/layouts.ts";
import { showManual } from "../../state/manual.ts";
import { answerPanelRequests } from "../../state/panel-requests.ts";
import { PANELS } from "../panels.ts";
import { neighboursOf, readyLayout } from "./layouts.ts";

let dock: DockviewApi | null = null;

/** Keeps the dock and `useLayouts` in step. */
export function attachDock(api: DockviewApi): void {
  dock = api;
  let shown: { name: LayoutName; layout: SerializedDockview } | null = null;
  const show = ({ current: name, arranged }: Layouts): void => {
    if (shown?.name === name && shown.layout === arranged[name]) return;
    const ready = readyLayout(name, api.width || innerWidth, api.height || innerHeight);
    shown = { name, layout: arranged[name] ?? ready };
    try {
      api.fromJSON(shown.layout, { reuseExistingPanels: true });
    } catch {
      api.fromJSON(ready);
    }
    for (const panel of api.panels) if (!(panel.id in PANELS)) api.removePanel(panel);
  };
  show(useLayouts.getState());
  useLayouts.subscribe(show);
  api.onDidLayoutChange(() => {
    const { current, arranged } = useLayouts.getState();
    shown = { name: current, layout: api.toJSON() };
    useLayouts.setState({ arranged: { ...arranged, [current]: shown.layout } });
  });
  answerPanelRequests(bringForward);
}

/** Brings a panel forward, opening it beside its usual neighbours if the layout lacks it. */
function bringForward(id: string): void {
  if (!dock || !(id in PANELS)) return;
  const open = dock.getPanel(id);
  if (open) {
    open.api.setActive();
    return;
  }
  const neighbour = dock.panels.find((panel) => neighboursOf(id).includes(panel.id));
  const area = ({ width, height }: { width: number; height: number }): number => width * height;
  const others = dock.groups.filter((group) => group !== dock?.activeGroup);
  const referenceGroup = neighbour?.group ?? others.toSorted((a, b) => area(b) - area(a))[0];
  dock.addPanel({
    id,
    component: "panel",
    title: PANELS[id].title,
    ...(referenceGroup && { position: { referenceGroup } }),
  });
}

export function isPanelVisible(id: string): boolean {
  return dock?.getPanel(id)?.api.isVisible ?? false;
}

export function closeActivePanel(): void {
  dock?.activePanel?.api.close();
}

export function explainActivePanel(): void {
  const panel = PANELS[dock?.activePanel?.id ?? ""]?.title;
  showManual(panel ? { panel } : undefined);
}

export function toggleMaximised(): void {
  if (dock?.hasMaximizedGroup()) dock.exitMaximizedGroup();
  else dock?.activePanel?.api.maximize();
}

/** Moves the keyboard to the next group of panels, which also gets it out of the terminal and the editor. */
export function focusNextPanel(): void {
  if (!dock) return;
  const { groups, activeGroup } = dock;
  const next = groups[((activeGroup ? groups.indexOf(activeGroup) : -1) + 1) % groups.length];
  next?.api.setActive();
  document.querySelector<HTMLElement>(`[data-panel="${next?.activePanel?.id}"]`)?.focus();
}

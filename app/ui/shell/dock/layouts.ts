import type { Orientation, SerializedDockview } from "dockview-react";
import type { LayoutName } from "../../state/layouts.ts";
import { PANELS } from "../panels.ts";

/** A share of the parent, in percent, holding tabs or a split. Splits go across, then down, then across. */
type Area = readonly [share: number, content: string | readonly Area[]];

/** Each layout is a stack of rows. An id that is not in `PANELS` is left out. */
const LAYOUTS: Record<LayoutName, readonly Area[]> = {
  Boot: [
    [
      61,
      [
        [
          50,
          [
            [62, "console screen"],
            [38, "cart problems kernel-calls"],
          ],
        ],
        [50, "memory-control address-map devices duart board"],
      ],
    ],
    [
      39,
      [
        [80, "waveform transactions"],
        [20, "post"],
      ],
    ],
  ],
  Timing: [
    [
      54,
      [
        [29, "disassembly cycles registers"],
        [31, "transactions console problems"],
        [40, "memory-control workbench"],
      ],
    ],
    [46, "waveform"],
  ],
  Code: [
    [
      66,
      [
        [52, "editor"],
        [25, "disassembly cache"],
        [23, "registers devices"],
      ],
    ],
    [
      34,
      [
        [44, "console problems kernel-calls"],
        [31, "memory"],
        [25, "breakpoints call-stack"],
      ],
    ],
  ],
  C: [
    [
      64,
      [
        [58, "source disassembly"],
        [42, "variables registers memory"],
      ],
    ],
    [
      36,
      [
        [58, "console profile problems transactions"],
        [42, "call-stack breakpoints"],
      ],
    ],
  ],
};

type GridNode = SerializedDockview["grid"]["root"];

function tabsOf(content: string): string[] {
  return content.split(" ").filter((id) => id in PANELS);
}

function groupsOf(areas: readonly Area[]): string[][] {
  return areas.flatMap(([, content]) =>
    typeof content === "string" ? [tabsOf(content)] : groupsOf(content),
  );
}

function toNodes(areas: readonly Area[], along: number, across: number): GridNode[] {
  const filled = areas.filter((area) => groupsOf([area]).flat().length > 0);
  const total = filled.reduce((sum, [share]) => sum + share, 0);
  return filled.map(([share, content]) => {
    const size = (along * share) / total;
    if (typeof content !== "string") return { type: "branch", size, data: toNodes(content, across, size) };
    const views = tabsOf(content);
    return { type: "leaf", size, data: { id: views[0], views, activeView: views[0] } };
  });
}

export function readyLayout(name: LayoutName, width: number, height: number): SerializedDockview {
  const ids = groupsOf(LAYOUTS[name]).flat();
  const root: GridNode = { type: "branch", size: width, data: toNodes(LAYOUTS[name], height, width) };
  return {
    grid: { root, width, height, orientation: "VERTICAL" as Orientation },
    panels: Object.fromEntries(
      ids.map((id) => [id, { id, contentComponent: "panel", title: PANELS[id].title }]),
    ),
  };
}

/** The panels that share a tab strip with this one in any layout. */
export function neighboursOf(id: string): string[] {
  const groups = Object.values(LAYOUTS).flatMap(groupsOf);
  return groups.filter((group) => group.includes(id)).flat();
}

import type { Fact } from "../definition.ts";
import type { FlashChip } from "./flash.ts";

/** A chip's line in the Devices panel. `index` counts the board's chips from 0. */
export function flashFact(chip: FlashChip, index: number): Fact {
  const { part, mode } = chip.view();
  return [
    `Flash chip ${index + 1}`,
    `${part}, ${{ read: "reading", id: "in ID mode" }[mode as string] ?? mode}`,
  ];
}

import { type LaneChoices, usePreferences } from "../../state/preferences.ts";
import type { Lane, LaneId, Row } from "../../widgets/waveform/lanes.ts";

export const [LEAST_HEIGHT, MOST_HEIGHT] = [12, 120];
/** Of a lane whose height the user has not set. */
const MOST_FITTED_HEIGHT = 26;

export const NO_CHOICES: LaneChoices = { order: [], shown: {}, heights: {}, showsIdle: false };

export function changeLanes(change: (choices: LaneChoices) => LaneChoices): void {
  usePreferences.setState(({ lanes = NO_CHOICES }) => ({ lanes: change(lanes) }));
}

/** In the user's order. A lane that the order does not name follows the one that it follows by default. */
export function ordered(lanes: readonly Lane[], { order }: LaneChoices): Lane[] {
  const placed = [...new Set(order)].flatMap((id) => lanes.filter((lane) => lane.id === id));
  for (const [index, lane] of lanes.entries())
    if (!placed.includes(lane)) placed.splice(placed.indexOf(lanes[index - 1]) + 1, 0, lane);
  return placed;
}

function clamp(height: number, most = MOST_HEIGHT): number {
  return Math.min(Math.max(Math.floor(height), LEAST_HEIGHT), most);
}

/** The lanes to draw. Those with no height of their own share what the others leave of `room`. */
export function layOut(
  all: readonly Lane[],
  busy: readonly Lane[],
  choices: LaneChoices,
  room: number,
): Row[] {
  const { shown, heights, showsIdle } = choices;
  const lanes = ordered(all, choices).filter(
    ({ id }) => shown[id] ?? (showsIdle || busy.some((lane) => lane.id === id)),
  );
  const fixed = lanes.filter(({ id }) => id in heights).map(({ id }) => clamp(heights[id]));
  const left = fixed.reduce((rest, height) => rest - height, room);
  const share = clamp(left / Math.max(lanes.length - fixed.length, 1), MOST_FITTED_HEIGHT);
  return lanes.map((lane) => ({ ...lane, height: lane.id in heights ? clamp(heights[lane.id]) : share }));
}

/** Puts a lane where another is, which moves a place towards where the first was. */
export function withLaneAt(
  choices: LaneChoices,
  all: readonly Lane[],
  id: LaneId,
  other: LaneId,
): LaneChoices {
  const ids = ordered(all, choices).map((lane) => lane.id);
  const order = ids.filter((each) => each !== id);
  order.splice(ids.indexOf(other), 0, id);
  return { ...choices, order };
}

/** With null, the lane takes its share again. */
export function withHeight(choices: LaneChoices, id: LaneId, height: number | null): LaneChoices {
  const { [id]: _dropped, ...heights } = choices.heights;
  return { ...choices, heights: height === null ? heights : { ...heights, [id]: clamp(height) } };
}

export function withShown(choices: LaneChoices, id: LaneId, isShown: boolean): LaneChoices {
  return { ...choices, shown: { ...choices.shown, [id]: isShown } };
}

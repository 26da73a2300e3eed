import { type KeyboardEvent, memo, type PointerEvent, type ReactNode, useId, useRef } from "react";
import type { MenuItem } from "../../kit/menu-items.ts";
import { type LaneChoices, usePreferences } from "../../state/preferences.ts";
import type { Lane, LaneId, Row } from "../../widgets/waveform/lanes.ts";
import { LABEL_WIDTH } from "../../widgets/waveform/placement.ts";
import { changeLanes, ordered, withHeight, withLaneAt, withShown } from "./lane-choices.ts";

const HEIGHT_STEP = 6;
const HOW = "Drag to move the lane, or its lower edge to resize it.";

/** The row that is this many pixels down, and where it begins. */
export function rowAt(rows: readonly Row[], y: number): { row: Row; top: number } | null {
  let top = 0;
  for (const row of rows) {
    if (y >= top && y < top + row.height) return { row, top };
    top += row.height;
  }
  return null;
}

export function laneMenu(all: readonly Lane[], rows: readonly Row[], choices: LaneChoices): MenuItem[] {
  return [
    {
      label: "Idle lines",
      description: "Those that never move in this capture",
      checked: choices.showsIdle,
      run: () => changeLanes((before) => ({ ...before, showsIdle: !before.showsIdle })),
    },
    {
      label: "Reset the lanes",
      description: HOW,
      run: () => usePreferences.setState({ lanes: undefined }),
    },
    "separator",
    ...ordered(all, choices).map(({ id, title }) => {
      const checked = rows.some((row) => row.id === id);
      return { label: title, checked, run: () => changeLanes((before) => withShown(before, id, !checked)) };
    }),
  ];
}

interface LaneListProps {
  all: readonly Lane[];
  rows: readonly Row[];
  selected: Row | undefined;
  onSelect(id: LaneId): void;
  onEdge(way: 1 | -1): void;
  /** When the keyboard comes to the list, and when it leaves. */
  onKeyboard(isHere: boolean): void;
}

/** The lanes' titles, by which they are moved, resized and hidden. */
export const LaneList = memo(function LaneList(props: LaneListProps): ReactNode {
  const { all, rows, selected, onSelect, onEdge, onKeyboard } = props;
  const prefix = useId();
  const drag = useRef<{ id: LaneId; y: number; height: number | null } | null>(null);
  const place = selected ? rows.indexOf(selected) : -1;
  const hide = (id: LaneId): void => changeLanes((choices) => withShown(choices, id, false));
  const resize = (id: LaneId, height: number | null): void =>
    changeLanes((choices) => withHeight(choices, id, height));

  const onKeyDown = (event: KeyboardEvent): void => {
    if (!selected || event.ctrlKey || event.metaKey) return;
    const { id, height } = selected;
    const go = (to: number): void => {
      const other = rows[to]?.id;
      if (other === undefined) return;
      if (event.shiftKey) changeLanes((choices) => withLaneAt(choices, all, id, other));
      else onSelect(other);
      event.currentTarget.children[to].scrollIntoView({ block: "nearest" });
    };
    const action = {
      ArrowUp: () => go(place - 1),
      ArrowDown: () => go(place + 1),
      Home: () => go(0),
      End: () => go(rows.length - 1),
      ArrowLeft: () => onEdge(-1),
      ArrowRight: () => onEdge(1),
      "]": () => resize(id, height + HEIGHT_STEP),
      "[": () => resize(id, height - HEIGHT_STEP),
      Delete: () => {
        onSelect((rows[place + 1] ?? rows[place - 1] ?? selected).id);
        hide(id);
      },
    }[event.key];
    onKeyboard(true);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };
  const yOf = ({ clientY, currentTarget }: PointerEvent): number =>
    clientY - currentTarget.getBoundingClientRect().top;
  const onPointerDown = (event: PointerEvent): void => {
    event.stopPropagation();
    const row = rowAt(rows, yOf(event))?.row;
    const target = event.target as Element;
    if (event.button !== 0 || !row) return;
    if (target.closest(".lane-hide")) return void hide(row.id);
    onSelect(row.id);
    const isEdge = target.matches(".lane-edge");
    // The others would share out what this one gives up, and its edge would run from the pointer.
    if (isEdge) for (const above of rows.slice(0, rows.indexOf(row))) resize(above.id, above.height);
    event.currentTarget.setPointerCapture(event.pointerId);
    drag.current = { id: row.id, y: event.clientY, height: isEdge ? row.height : null };
  };
  const onPointerMove = (event: PointerEvent): void => {
    if (!drag.current) return;
    const { id, y, height } = drag.current;
    if (height !== null) return void resize(id, height + event.clientY - y);
    const under = rowAt(rows, yOf(event));
    const own = rows.find((row) => row.id === id);
    if (!under || !own || under.row === own) return;
    // It moves only once it would land under the pointer, or a tall neighbour would swap back at once.
    const into = yOf(event) - under.top;
    const isBelow = rows.indexOf(under.row) > rows.indexOf(own);
    if ((isBelow ? under.row.height - into : into) <= own.height)
      changeLanes((choices) => withLaneAt(choices, all, id, under.row.id));
  };

  if (rows.length === 0)
    return <p className="section muted">Every lane is hidden. The Lanes menu has them.</p>;
  return (
    <div
      className="lane-list mono"
      style={{ width: LABEL_WIDTH }}
      role="listbox"
      aria-label="Lanes. Left and right go from edge to edge; Shift with up or down moves; brackets resize; Delete hides."
      aria-activedescendant={`${prefix}${place}`}
      tabIndex={0}
      onFocus={({ currentTarget }) => onKeyboard(currentTarget.matches(":focus-visible"))}
      onBlur={() => onKeyboard(false)}
      onKeyDown={onKeyDown}
      onPointerDown={onPointerDown}
      onPointerMove={onPointerMove}
      onLostPointerCapture={() => {
        drag.current = null;
      }}
    >
      {rows.map(({ id, title, height }, index) => (
        // biome-ignore lint/a11y/useFocusableInteractive: the list keeps the focus, and names its active option
        <div
          key={id}
          id={`${prefix}${index}`}
          role="option"
          aria-selected={index === place}
          title={`${title}. ${HOW}`}
          style={{ height }}
        >
          <span className="clip">{title}</span>
          <span className="lane-hide" aria-hidden />
          <span className="lane-edge" />
        </div>
      ))}
    </div>
  );
});

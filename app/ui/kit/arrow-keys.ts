import { FocusKeys, focusZone } from "@primer/behaviors";
import { iterateFocusableElements } from "@primer/behaviors/utils";

/** Each of these is one tab stop, with arrow keys inside. One within another belongs to the outer. */
const STRIPS = ".toolbar, .bar, .segmented, .status-bar";
const GROUPS = `${STRIPS}, .table, .register-decode, .bit-strip, .facts, ul, ol, [data-arrow-keys]`;
/** The editor and the terminal have keys of their own, and many changes. */
const FOREIGN = ".monaco-editor, .xterm";

type Direction = "previous" | "next" | "start" | "end";

function controlsIn(container: HTMLElement): HTMLElement[] {
  return [...iterateFocusableElements(container, { strict: true })];
}

/** Up and down go by rows, and keep to their column as far as it reaches. */
function inAdjacentRow(controls: HTMLElement[], from: HTMLElement, step: number): HTMLElement | undefined {
  const rowOf = (control: HTMLElement): Element | null => control.closest("tr, li");
  const rows = [...new Set(controls.map(rowOf))];
  const inRow = (row: Element | null): HTMLElement[] => controls.filter((control) => rowOf(control) === row);
  const target = rowOf(from) && rows[rows.indexOf(rowOf(from)) + step];
  return target ? (inRow(target)[inRow(rowOf(from)).indexOf(from)] ?? inRow(target).at(-1)) : undefined;
}

/** From what is there now, since panels reorder their rows and hide columns. */
function neighbour(group: HTMLElement, direction: Direction, from: HTMLElement, key: string): HTMLElement {
  const controls = controlsIn(group);
  if (direction === "start" || direction === "end")
    return controls.at(direction === "start" ? 0 : -1) ?? from;
  const step = direction === "next" ? 1 : -1;
  const byRow = key === "ArrowUp" || key === "ArrowDown" ? inAdjacentRow(controls, from, step) : undefined;
  return byRow ?? controls[controls.indexOf(from) + step] ?? from;
}

function adopt(group: HTMLElement): void {
  if (group.parentElement?.closest(`${GROUPS}, ${FOREIGN}`)) return;
  const isStrip = group.matches(STRIPS);
  if (group.matches("div.bar")) group.role ??= "toolbar";
  focusZone(group, {
    // In a strip, up and down are left to its menus and lists.
    bindKeys: (isStrip ? FocusKeys.ArrowHorizontal : FocusKeys.ArrowAll) | FocusKeys.HomeAndEnd,
    getNextFocusable: (direction, from, { key }) => neighbour(group, direction, from as HTMLElement, key),
  });
}

/** Makes one tab stop of each toolbar, row of fields and list that is in the root, or ever comes into it. */
export function giveArrowKeys(root: HTMLElement): void {
  const adopted = new WeakSet<Element>();
  const search = (element: Element): void => {
    for (const group of [element, ...element.querySelectorAll(GROUPS)]) {
      if (!group.matches(GROUPS) || adopted.has(group)) continue;
      adopted.add(group);
      adopt(group as HTMLElement);
    }
  };
  search(root);
  new MutationObserver((changes) => {
    for (const { target, addedNodes } of changes) {
      if ((target as Element).closest(FOREIGN)) continue;
      for (const node of addedNodes) if (node instanceof Element) search(node);
    }
  }).observe(root, { childList: true, subtree: true });
}

/** Controls are found as a person finds them: by the name that they show. */
import type { Finder } from "./walk.ts";

function named(selector: string, name: string): Finder {
  return () =>
    [...document.querySelectorAll(selector)].find(
      (element) => (element.getAttribute("aria-label") ?? element.textContent?.trim()) === name,
    );
}

export function inToolbar(name: string): Finder {
  return named(".toolbar button", name);
}

export function inPanel(id: string, name: string): Finder {
  return named(`[data-panel="${id}"] :is(button, select)`, name);
}

export function menuItem(label: string): Finder {
  return () => named('[role="menu"] .menu-label > span', label)()?.closest(".menu-item");
}

/** A tab may have a count after its title. */
export function tab(title: string): Finder {
  return () =>
    [...document.querySelectorAll(".panel-tab")].find((each) => each.firstChild?.textContent === title);
}

export function element(selector: string): Finder {
  return () => document.querySelector(selector);
}

/** The text of the first line in view in the editor that holds this. */
export function sourceLine(text: string): Finder {
  return () =>
    [...document.querySelectorAll(".view-line > span")].find((line) => line.textContent?.includes(text));
}

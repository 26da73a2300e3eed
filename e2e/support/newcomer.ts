/** Someone who knows nothing of a walk but its text, and can read the names on the page. */
import type { Locator, Page } from "@playwright/test";
import { expect } from "./app.ts";

type Reading = [pattern: RegExp, act: (...names: string[]) => Promise<unknown>];

/** Does what a step says, clause by clause. It fails on a clause that it cannot follow, or a ring in the wrong place. */
export async function follow(page: Page, text: string): Promise<void> {
  let scope = page.locator("body");
  let isFirst = true;
  const panel = (title: string) => page.locator(`[data-panel-title="${title}"]`);
  const button = (name: string) => scope.getByRole("button", { name, exact: true });
  const pointedAt = async (control: Locator) => {
    const isInRing = async () => {
      const [ring, box] = [await page.getByTestId("walk-pointer").boundingBox(), await control.boundingBox()];
      const [x, y] = box ? [box.x + box.width / 2, box.y + box.height / 2] : [-1, -1];
      return ring !== null && x > ring.x && x < ring.x + ring.width && y > ring.y && y < ring.y + ring.height;
    };
    if (isFirst)
      await expect.poll(isInRing, { message: `The ring is round the control of: ${text}` }).toBe(true);
    isFirst = false;
    return control;
  };
  const click = async (control: Locator) => (await pointedAt(control)).click();
  const inEditor = (word: string) =>
    panel("Editor").locator(".view-line span span", { hasText: word }).last();

  const readings: Reading[] = [
    [/^in \*(.+?)\*/i, async (title) => (scope = panel(title))],
    [/^(?:click|open) \*(.+?)\*/i, (name) => click(button(name))],
    [/^click the \*(.+?)\* tab/i, (name) => click(page.getByRole("tab", { name }))],
    [/^click in \*(.+?)\*/i, (title) => click(panel(title))],
    [/^click the message/i, () => click(scope.getByRole("listitem").getByRole("button").first())],
    [/^open the menu beside \*(.+?)\*/i, (name) => click(button(name).locator("+ [aria-haspopup=menu]"))],
    [/^choose \*(.+?)\*/, (name) => page.getByRole("menu").getByText(name, { exact: true }).click()],
    [/^type `(.+?)`/, (typed) => page.keyboard.type(typed)],
    [/^press \*(.+?)\*/, (key) => page.keyboard.press(key)],
    [/^double-click `(.+?)`/, async (word) => (await pointedAt(inEditor(word))).dblclick()],
    [
      /^click at the end of the line `(.+?)`/i,
      async (line) => {
        const { x, y, width, height } = await (await pointedAt(inEditor(line))).boundingBox();
        await page.mouse.click(x + width + 20, y + height / 2);
      },
    ],
    [
      /^set the \*(.+?)\* delay of \*(.+?)\* to \*(.+?)\*/,
      async (field, register, value) => {
        const list = scope.getByRole("group", { name: register }).getByRole("combobox", { name: field });
        await (await pointedAt(list)).selectOption(value);
      },
    ],
  ];

  for (let rest = text; rest !== "."; ) {
    const [pattern, act] = readings.find(([each]) => each.test(rest)) ?? [];
    if (!pattern) throw new Error(`A newcomer cannot follow "${rest}"`);
    const [clause, ...names] = pattern.exec(rest);
    await act(...names);
    rest = rest.slice(clause.length).replace(/^, (and )?/, "");
  }
}

/** The step as it is shown, with `*` round what is bold and backticks round code. */
export function shownStep(page: Page): Promise<string> {
  return page.getByTestId("walk-step").evaluate((step) => {
    const marks = { B: "*", CODE: "`" };
    return [...step.childNodes]
      .map(({ nodeName, textContent }) => [marks[nodeName], textContent, marks[nodeName]].join(""))
      .join("");
  });
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { type LocalLink, type ManualPage, readManual, renderPage } from "./manual-pages.ts";

const ROOT = join(import.meta.dirname, "../..");
const { pages, links } = readManual(ROOT);

function deadLinks(all: LocalLink[], within: ManualPage[]) {
  const leadsSomewhere = ({ path, anchor }: LocalLink) => {
    // What lies outside the project is not in a reader's copy.
    if (path.startsWith("..") || !existsSync(join(ROOT, path))) return false;
    const page = within.find(({ id }) => path === (id === "readme" ? "README.md" : `docs/${id}.md`));
    return anchor === "" || page?.sections.some((section) => section.anchor === anchor);
  };
  return all
    .filter((link) => !leadsSomewhere(link))
    .map(({ from, path, anchor }) => `${from}: ${path}#${anchor}`);
}

test("every link, anchor and picture in the README and docs/ leads somewhere", () => {
  expect(links.length).toBeGreaterThan(50);
  expect(deadLinks(links, pages)).toEqual([]);
});

test("a dead link is found in a paragraph, a list, a table and a picture", () => {
  const planted = renderPage(
    "docs/page.md",
    "# A\n[a](#a) [b](#b)\n\n- [c](c.md)\n\n| x |\n|-|\n| [d](debugger.md#d) |\n\n![e](e.png) [f](../LICENSE)",
  );
  expect(deadLinks(planted.links, [planted.page, ...pages])).toEqual(
    ["page.md#b", "c.md#", "debugger.md#d", "e.png#"].map((to) => `docs/page.md: docs/${to}`),
  );
});

test("anchors are GitHub's, so that one link works in both places", () => {
  const { page } = renderPage(
    "docs/a.md",
    "# `pioscope inspect FILE [--json]`\n## Same\n## Same\n## It's 1.5",
  );
  expect(page.sections.map(({ anchor }) => anchor)).toEqual([
    "pioscope-inspect-file---json",
    "same",
    "same-1",
    "its-15",
  ]);
});

test("markup in the text stays text, and a picture from another site is refused", () => {
  expect(renderPage("docs/a.md", "a <script>b</script> `<i>`").page.html).not.toMatch(/<script|<i>/);
  expect(() => renderPage("docs/a.md", "![a](https://example.org/a.png)")).toThrow(/another site/);
});

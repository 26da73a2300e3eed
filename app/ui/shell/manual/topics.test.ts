import { PAGES } from "virtual:manual";
import { expect, test, vi } from "vitest";
import { BUILT_INS } from "../../../machine/expansion/catalog.ts";
import { IO_REGISTERS } from "../../../machine/io-map.ts";
import { PANELS } from "../panels.ts";
import { searcher } from "./search.ts";
import { anchorOfRegister, placeOfPanel, placeOfProblem, REGISTER_SECTIONS, splitPlace } from "./topics.ts";

// The terminal needs a browser.
vi.mock("../../panels/console/console-panel.tsx", () => ({ ConsolePanel: null }));

const SOURCES = import.meta.glob<string>(["../../../**/*.{ts,tsx}", "!**/*.test.*", "!**/testing/**"], {
  query: "?raw",
  import: "default",
  eager: true,
});

function spelt(pattern: RegExp, folders: RegExp) {
  const texts = Object.entries(SOURCES).flatMap(([path, text]) => (folders.test(path) ? [text] : []));
  return texts.flatMap((text) => [...text.matchAll(pattern)].map(([, found]) => found));
}

function exists(place: string | null) {
  const [id, anchor] = splitPlace(place ?? "");
  const page = PAGES.find((each) => each.id === id);
  return page !== undefined && (anchor === "" || page.html.includes(`data-anchor="${anchor}"`));
}

test("every panel is named in the first column of the table in docs/page.md", () => {
  const titles = Object.values(PANELS).map(({ title }) => title);
  expect(titles.filter((title) => !exists(placeOfPanel(title)))).toEqual([]);
  expect(placeOfPanel("constructor")).toBeNull();
});

test("every problem's code is in the first column of a table, such as that of docs/problems.md", () => {
  const pattern = /(?:\bcode(?:: | = )|CODE = |\bproblem\(\s*)"([a-z][a-z\d-]+)"/g;
  const codes = new Set([
    ...spelt(pattern, /\/(machine|debug|script|formats)\//),
    ...BUILT_INS.flatMap(({ problems = [] }) => problems),
  ]);
  expect([...codes]).toEqual(expect.arrayContaining(["spin", "flash-busy-fetch", "entry-misaligned"]));
  expect([...codes].filter((code) => !exists(placeOfProblem(code)))).toEqual([]);
});

test("every place that the page names is in the manual", () => {
  const places = spelt(/\bplace: "([\w-]+\/[\w-]*)"/g, /./);
  expect(
    [...places, ...REGISTER_SECTIONS.map(({ place }) => place)].filter((place) => !exists(place)),
  ).toEqual([]);
});

test("every register and field has an anchor of its own", () => {
  const anchors = IO_REGISTERS.flatMap((register) =>
    [undefined, ...register.fields].map((field) => anchorOfRegister(register, field)),
  );
  expect(anchors.filter((anchor, at) => anchors.indexOf(anchor) !== at)).toEqual([]);
});

test.each([
  ["workspace files", "page/workspace-files"],
  ["expressi", "debugger/expressions"],
  ["expresions", "debugger/expressions"],
  ["exp1_delay", "register-fields/EXP1_DELAY"],
  ["0x1f80100c window", "register-fields/EXP3_DELAY"],
  ["read delay", "waveforms/one-access"],
  ["flash-needs-12v", "problems/problems"],
])("a search for %s finds %s among its first", (query, place) => {
  const results = searcher(IO_REGISTERS)(query);
  expect(results.slice(0, 3).map((found) => found.place)).toContain(place);
});

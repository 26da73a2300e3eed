import { PAGES } from "virtual:manual";
import MiniSearch from "minisearch";
import { hex } from "../../../machine/format.ts";
import type { ShownRegister } from "../../state/manual.ts";
import { REGISTERS_TITLE } from "./registers-page.tsx";
import { anchorOfRegister, REGISTERS_PAGE } from "./topics.ts";

interface Entry {
  id: number;
  place: string;
  page: string;
  title: string;
  text: string;
}

export interface Found extends Omit<Entry, "id"> {
  /** In lower case, as the text has them. */
  words: string[];
}

const MAX_RESULTS = 60;
const [BEFORE, AFTER] = [30, 90];

function entriesOf(registers: readonly ShownRegister[]): Entry[] {
  const written = PAGES.flatMap(({ id, title: page, sections }) =>
    sections.map(({ anchor, title, text }) => ({ place: `${id}/${anchor}`, page, title, text })),
  );
  const listed = registers.map((register) => ({
    place: `${REGISTERS_PAGE}/${anchorOfRegister(register)}`,
    page: REGISTERS_TITLE,
    title: register.name,
    text: [
      `${register.title}${register.address === undefined ? "" : `, at ${hex(register.address)}h`}.`,
      ...register.fields.map(({ name, meaning }) => `${name}: ${meaning}`),
    ].join(" "),
  }));
  return [...written, ...listed].map((entry, id) => ({ id, ...entry }));
}

/** The words around the first match. */
function excerpt(text: string, words: readonly string[]): string {
  const places = words.map((word) => text.toLowerCase().indexOf(word)).filter((at) => at >= 0);
  const at = places.length > 0 ? Math.min(...places) : 0;
  const from = at > BEFORE ? text.lastIndexOf(" ", at - BEFORE) + 1 : 0;
  return `${from > 0 ? "…" : ""}${text.slice(from, at + AFTER)}${at + AFTER < text.length ? "…" : ""}`;
}

/** Finds the sections that hold every word, or a word that starts with it. An address may be spelt in any way. */
export function searcher(registers: readonly ShownRegister[]): (query: string) => Found[] {
  const entries = entriesOf(registers);
  const index = new MiniSearch<Entry>({
    fields: ["title", "text", "page"],
    tokenize: (text) => text.split(/[^\p{L}\p{N}]+/u),
    processTerm: (word) => word.toLowerCase().replace(/^(?:0x)?([\da-f]{8})h?$/, "$1"),
    searchOptions: {
      prefix: true,
      combineWith: "AND",
      boost: { title: 4 },
    },
  });
  index.addAll(entries);
  return (query) => {
    const exact = index.search(query);
    const results = exact.length > 0 ? exact : index.search(query, { fuzzy: 0.2 });
    // The same field is in many registers, and must not crowd out the section that explains it.
    const rank = ({ title, page }: Entry): number =>
      title.toLowerCase() === query.trim().toLowerCase() ? 0 : page === REGISTERS_TITLE ? 2 : 1;
    return results
      .sort((a, b) => rank(entries[a.id]) - rank(entries[b.id]))
      .slice(0, MAX_RESULTS)
      .map(({ id, terms }) => ({ ...entries[id], words: terms, text: excerpt(entries[id].text, terms) }));
  };
}

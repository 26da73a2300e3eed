/** Where the manual tells of each thing. A place is `PAGE/ANCHOR`. */
import { PAGES } from "virtual:manual";
import type { Field } from "../../../machine/register-table.ts";
import type { ShownRegister, Topic } from "../../state/manual.ts";

export const FRONT_PAGE = "readme/";
/** The one page that is made from the register tables, and not from docs/. */
export const REGISTERS_PAGE = "register-fields";

/** A panel is named in the first column of a table in docs/page.md. If the name is a link, that is its section. */
export function placeOfPanel(title: string): string | null {
  return termIn(["page"], title);
}

/** A code is in the first column of a table, in docs/problems.md or else on any page. */
export function placeOfProblem(code: string): string | null {
  return termIn(["problems", ...PAGES.map(({ id }) => id)], code);
}

function termIn(ids: readonly string[], name: string): string | null {
  const pages = ids.map((id) => PAGES.find((page) => page.id === id));
  return pages.find((page) => page && Object.hasOwn(page.terms, name))?.terms[name] ?? null;
}

export function anchorOfRegister({ name }: ShownRegister, field?: Field): string {
  return field ? `${name}-${field.low}` : name;
}

/** By the start or the end of a register's name: the section that explains what its fields do together. */
export const REGISTER_SECTIONS: readonly { names: RegExp; place: string }[] = [
  { names: /_DELAY$/, place: "waveforms/one-access" },
  { names: /^DUART_/, place: "expansion-devices/the-duart" },
];

export function placeOf(topic: Topic): string {
  if ("place" in topic) return topic.place;
  if ("panel" in topic) return placeOfPanel(topic.panel) ?? "page/";
  if ("problem" in topic) return placeOfProblem(topic.problem) ?? "problems/";
  return `${REGISTERS_PAGE}/${anchorOfRegister(topic.register, topic.field)}`;
}

export function splitPlace(place: string): [page: string, anchor: string] {
  const [page, ...rest] = place.split("/");
  return [page, rest.join("/")];
}

/** Null if it is no heading of the manual. */
export function titleOf(place: string): string | null {
  const [id, anchor] = splitPlace(place);
  const page = PAGES.find((each) => each.id === id);
  return (anchor ? page?.sections.find((section) => section.anchor === anchor) : page)?.title ?? null;
}

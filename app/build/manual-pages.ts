/** Turns the README and docs/ into the pages of the manual, and lists every link that they hold. */
import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import Slugger from "github-slugger";
import { Marked, Renderer, type Token, type Tokens } from "marked";

export interface ManualSection {
  /** Its heading's id, as GitHub makes it. */
  anchor: string;
  title: string;
  text: string;
}

export interface ManualPage {
  /** Its file's name without the folder and the ending. */
  id: string;
  title: string;
  /** A picture's `src` is its path from the project's root, and a link to a page is `#manual/PAGE/ANCHOR`. */
  html: string;
  sections: ManualSection[];
  /** By each name in the first column of a table: where it links to, or else its own row. As `PAGE/ANCHOR`. */
  terms: Record<string, string>;
}

/** A link or a picture that is not on another site. */
export interface LocalLink {
  from: string;
  /** From the project's root. */
  path: string;
  anchor: string;
  isPicture: boolean;
}

const README = "README.md";

function idOf(path: string): string {
  return posix.basename(path, ".md").toLowerCase();
}

function isPage(path: string): boolean {
  return path === README || /^docs\/[^/]+\.md$/.test(path);
}

function escaped(text: string): string {
  return text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function textOf(token: Token): string {
  const { tokens, items, header, rows, text = "" } = token as Tokens.Generic;
  if (items) return items.map(textOf).join(" ");
  if (rows) return [header, ...rows].map((row) => row.map(textOf).join(": ")).join(" · ");
  return tokens ? tokens.map(textOf).join("") : text;
}

export function renderPage(from: string, markdown: string): { page: ManualPage; links: LocalLink[] } {
  const [id, slugger] = [idOf(from), new Slugger()];
  const links: LocalLink[] = [];
  const terms: [string, string][] = [];
  const anchors = new Map<Token, string>();
  const resolve = (href: string, isPicture = false): LocalLink | null => {
    if (/^[a-z]+:/i.test(href)) return null;
    const [file, anchor = ""] = href.split("#").map(decodeURIComponent);
    return { from, path: file ? posix.join(posix.dirname(from), file) : from, anchor, isPicture };
  };
  const placeOf = (link: LocalLink | null): string | null =>
    link && isPage(link.path) ? `${idOf(link.path)}/${link.anchor}` : null;
  let rowCount = 0;
  const nameRow = ({ tokens }: Tokens.TableCell): string => {
    const row = `row-${++rowCount}`;
    for (const token of tokens) {
      const place = (token.type === "link" && placeOf(resolve(token.href))) || `${id}/${row}`;
      for (const name of textOf(token).split(",")) if (name.trim()) terms.push([name.trim(), place]);
    }
    return row;
  };

  const renderer = new Renderer();
  // The dialog's own title is the second level.
  renderer.heading = function (token): string {
    const tag = `h${Math.min(token.depth + 2, 6)}`;
    return `<${tag} data-anchor="${anchors.get(token)}">${this.parser.parseInline(token.tokens)}</${tag}>`;
  };
  renderer.link = function ({ href, tokens }): string {
    const [text, link] = [this.parser.parseInline(tokens), resolve(href)];
    if (!link) return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`;
    links.push(link);
    // The page has none of the project's other files.
    return isPage(link.path) ? `<a href="#manual/${escaped(placeOf(link) ?? "")}">${text}</a>` : text;
  };
  renderer.image = ({ href, text }): string => {
    const link = resolve(href, true);
    if (!link) throw new Error(`${from} shows ${href}, but the page may load nothing from another site.`);
    links.push(link);
    return `<img src="${escaped(link.path)}" alt="${escaped(text)}">`;
  };
  renderer.html = ({ text }): string => {
    if (text.startsWith("<!--")) return "";
    return /^<\/?(br|kbd|sub|sup)\s*\/?>$/.test(text) ? text : escaped(text);
  };
  renderer.table = function ({ header, rows }): string {
    const cells = (row: Tokens.TableCell[]): string => row.map((cell) => this.tablecell(cell)).join("");
    const body = rows.map((row) => `<tr data-anchor="${nameRow(row[0])}">${cells(row)}</tr>`);
    return `<table><thead><tr>${cells(header)}</tr></thead><tbody>${body.join("")}</tbody></table>`;
  };

  const marked = new Marked();
  const tokens = marked.lexer(markdown);
  const sections: ManualSection[] = [];
  for (const token of tokens) {
    const [text, last] = [textOf(token), sections.at(-1)];
    if (token.type === "heading") {
      anchors.set(token, slugger.slug(text));
      sections.push({ anchor: anchors.get(token) as string, title: text, text: "" });
    } else if (last && !text.startsWith("<!--"))
      last.text = `${last.text} ${text}`.replace(/\s+/g, " ").trim();
  }
  const html = marked.parser(tokens, { renderer });
  // The first row that has a name keeps it.
  const page = {
    id,
    title: sections[0]?.title ?? id,
    html,
    sections,
    terms: Object.fromEntries(terms.toReversed()),
  };
  return { page, links };
}

export function manualFiles(root: string): string[] {
  return [README, ...readdirSync(join(root, "docs")).map((name) => `docs/${name}`)].filter(isPage);
}

/** The README comes first, and then the pages in the order in which it last links to each: that of its table. */
export function readManual(root: string): { pages: ManualPage[]; links: LocalLink[] } {
  const read = manualFiles(root).map((path) => ({
    path,
    ...renderPage(path, readFileSync(join(root, path), "utf8")),
  }));
  const [readme, ...rest] = read;
  const rank = (path: string): number => readme.links.findLastIndex((link) => link.path === path) >>> 0;
  rest.sort((a, b) => rank(a.path) - rank(b.path));
  return { pages: [readme, ...rest].map(({ page }) => page), links: read.flatMap(({ links }) => links) };
}

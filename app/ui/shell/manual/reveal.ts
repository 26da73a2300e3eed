const HIGHLIGHT = "manual-found";
const MARGIN = 40;

function rangesOf(article: HTMLElement, words: readonly string[]): Range[] {
  if (words.length === 0) return [];
  const pattern = new RegExp(`(?<![\\p{L}\\p{N}])(?:0x)?(?:${words.join("|")})`, "giu");
  const walker = document.createTreeWalker(article, NodeFilter.SHOW_TEXT);
  const ranges: Range[] = [];
  for (let node = walker.nextNode(); node; node = walker.nextNode()) {
    for (const { 0: word, index } of (node.textContent ?? "").matchAll(pattern)) {
      const range = new Range();
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      ranges.push(range);
    }
  }
  return ranges;
}

/** Scrolls to a heading or a row and marks it, with the words that were searched for: letters and digits only. */
export function reveal(article: HTMLElement, anchor: string, words: readonly string[]): void {
  article.querySelector(".manual-target")?.classList.remove("manual-target");
  const target = article.querySelector(`[data-anchor="${CSS.escape(anchor)}"]`);
  target?.classList.add("manual-target");
  const ranges = rangesOf(article, words);
  CSS.highlights?.set(HIGHLIGHT, new Highlight(...ranges));
  article.scrollTop = 0;
  if (!target) return;
  const { top, height } = article.getBoundingClientRect();
  const start = target.getBoundingClientRect().top;
  const match = ranges.map((range) => range.getBoundingClientRect().top).find((y) => y >= start) ?? start;
  // A row is shown with some of its table, and a match far down a section in the place of the heading.
  const isRow = target instanceof HTMLTableRowElement;
  const isFar = match - start > height - 2 * MARGIN;
  article.scrollTop = isRow || isFar ? match - top - height / 3 : start - top - MARGIN / 4;
}

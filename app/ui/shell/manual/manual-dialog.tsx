import "./manual.css";
import { PAGES, PICTURES } from "virtual:manual";
import { ArrowLeft } from "lucide-react";
import { type MouseEvent, type ReactNode, useEffect, useMemo, useRef, useState } from "react";
import { count } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { useIoMap } from "../../state/io-map.ts";
import { closeManual, type ShownRegister, type Topic } from "../../state/manual.ts";
import { REGISTERS_TITLE, RegistersPage } from "./registers-page.tsx";
import { reveal } from "./reveal.ts";
import { type Found, searcher } from "./search.ts";
import { FRONT_PAGE, placeOf, REGISTERS_PAGE, splitPlace } from "./topics.ts";

interface Visit {
  place: string;
  words?: readonly string[];
  /** How far it had been scrolled when it was left. */
  scrollTop?: number;
}

const LINK = "#manual/";

/** It outlasts the dialog, which opens again where it was. */
let lastTrail: readonly Visit[] = [{ place: FRONT_PAGE }];

function Contents({ current }: { current: string }): ReactNode {
  const pages = [...PAGES, { id: REGISTERS_PAGE, title: REGISTERS_TITLE, sections: [] }];
  return (
    <ul>
      {pages.map(({ id, title, sections }) => (
        <li key={id}>
          <a href={`${LINK}${id}/`} aria-current={id === current ? "page" : undefined}>
            {title}
          </a>
          {id === current &&
            sections.slice(1).map(({ anchor, title }) => (
              <a key={anchor} className="manual-section" href={`${LINK}${id}/${anchor}`}>
                {title}
              </a>
            ))}
        </li>
      ))}
    </ul>
  );
}

function Results({ results }: { results: readonly Found[] }): ReactNode {
  return (
    <ul aria-label="Results">
      {results.map(({ place, page, title, text }) => (
        <li key={place}>
          <a href={LINK + place}>
            <strong>{title}</strong> {title !== page && <small>{page}</small>}
            <small className="manual-excerpt">{text}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}

function WrittenPage({ id }: { id: string }): ReactNode {
  const markup = useMemo(() => {
    const { html } = PAGES.find((page) => page.id === id) ?? PAGES[0];
    return { __html: html.replace(/<img src="([^"]*)"/g, (_, path) => `<img src="${PICTURES[path]}"`) };
  }, [id]);
  // biome-ignore lint/security/noDangerouslySetInnerHtml: it is the project's own text, rendered at build time
  return <div dangerouslySetInnerHTML={markup} />;
}

/** A register that has no address, such as one of COP0's, is there when it is asked for. */
function useRegisters(topic: Topic | undefined): readonly ShownRegister[] {
  const mapped = useIoMap(({ registers }) => registers);
  const asked = topic && "register" in topic ? topic.register : null;
  return useMemo(
    () =>
      (asked ? [...mapped.filter(({ name }) => name !== asked.name), asked] : [...mapped]).sort(byAddress),
    [mapped, asked],
  );
}

function byAddress(a: ShownRegister, b: ShownRegister): number {
  return (a.address ?? 0) - (b.address ?? 0);
}

export function ManualDialog({ topic }: { topic?: Topic }): ReactNode {
  const [trail, setTrail] = useState(topic ? [...lastTrail, { place: placeOf(topic) }] : lastTrail);
  const [query, setQuery] = useState("");
  const article = useRef<HTMLElement>(null);
  const registers = useRegisters(topic);
  const isSearching = query.trim() !== "";
  const search = useMemo(() => (isSearching ? searcher(registers) : null), [isSearching, registers]);
  const results = search?.(query);
  const visit = trail[trail.length - 1];
  const [page, anchor] = splitPlace(visit.place);

  useEffect(() => {
    const element = article.current as HTMLElement;
    let isCurrent = true;
    const show = (): void => {
      if (!isCurrent) return;
      reveal(element, anchor, visit.words ?? []);
      if (visit.scrollTop !== undefined) element.scrollTop = visit.scrollTop;
    };
    show();
    // A picture above the section moves it as it loads.
    const loading = [...element.querySelectorAll("img")].filter(({ complete }) => !complete);
    if (loading.length > 0) void Promise.allSettled(loading.map((picture) => picture.decode())).then(show);
    return () => {
      isCurrent = false;
    };
  }, [visit, anchor]);

  const left = (): Visit[] => trail.with(-1, { ...visit, scrollTop: article.current?.scrollTop });
  const go = (place: string): void =>
    setTrail([...left(), { place, words: results?.find((found) => found.place === place)?.words }]);
  const follow = (event: MouseEvent): void => {
    const href = (event.target as Element).closest("a")?.getAttribute("href");
    if (!href?.startsWith(LINK) || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(href.slice(LINK.length));
    article.current?.focus();
  };
  const close = (): void => {
    lastTrail = left();
    closeManual();
  };

  return (
    <Dialog title="Manual" onClose={close}>
      {/* biome-ignore lint/a11y: it only hears the clicks of its links, which Enter makes too */}
      <div className="manual" data-testid="manual" onClick={follow}>
        <div className="row manual-search">
          <input
            type="search"
            aria-label="Search the manual"
            placeholder="Search"
            value={query}
            onChange={({ target }) => setQuery(target.value)}
            onKeyDown={({ key }) => key === "Enter" && results?.[0] && go(results[0].place)}
          />
          <Button
            icon={ArrowLeft}
            title="Back to what you were reading"
            disabled={trail.length < 2}
            onClick={() => setTrail(trail.slice(0, -1))}
          />
        </div>
        <nav aria-label="The manual's pages">
          <p className="muted" role="status">
            {results &&
              (results.length > 0 ? count(results.length, "section") : "No section has those words.")}
          </p>
          {results ? <Results results={results} /> : <Contents current={page} />}
        </nav>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it */}
        <article ref={article} tabIndex={0}>
          {page === REGISTERS_PAGE ? <RegistersPage registers={registers} /> : <WrittenPage id={page} />}
        </article>
      </div>
    </Dialog>
  );
}

import "./analyser.css";
import { Zap } from "lucide-react";
import {
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import type { TransactionFilter } from "../../../machine/bus/transaction-filter.ts";
import { flashCommandAt } from "../../../machine/expansion/cart/flash-trace.ts";
import { Button } from "../../kit/button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useSize } from "../../kit/use-size.ts";
import { useWheelRows } from "../../kit/use-wheel-rows.ts";
import { toggleBreakpoint, useBreakpoints } from "../../state/breakpoints.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { showMoment, useFocus } from "../../state/focus.ts";
import { sameData } from "../../state/link/same-data.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { travelTo } from "../../widgets/cycle-link.tsx";
import "../../state/capture/cursor.ts";
import { useCapture } from "../../state/capture/use-capture.ts";
import { FilterFields } from "../../widgets/filter-fields.tsx";
import { FilteredList } from "./filtered-list.ts";
import { TransactionHead, TransactionRow } from "./transaction-row.tsx";

const ROW_HEIGHT = 18;
/** A million rows are taller than a browser lets an element be, so the scroll bar stands for a share of them. */
const MAX_SCROLL_HEIGHT = 2_000_000;

function ScrollBar({
  share,
  rows,
  onScroll,
}: {
  share: number;
  rows: number;
  onScroll(share: number): void;
}): ReactNode {
  const bar = useRef<HTMLDivElement>(null);
  const placed = useRef(0);
  useLayoutEffect(() => {
    if (!bar.current) return;
    bar.current.scrollTop = share * (bar.current.scrollHeight - bar.current.clientHeight);
    placed.current = bar.current.scrollTop;
  });
  return (
    <div
      ref={bar}
      className="transaction-scroll"
      aria-hidden
      tabIndex={-1}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        if (clientHeight > 0 && Math.abs(scrollTop - placed.current) >= 1)
          onScroll(scrollTop / (scrollHeight - clientHeight));
      }}
    >
      <div style={{ height: Math.min(rows * ROW_HEIGHT, MAX_SCROLL_HEIGHT) }} />
    </div>
  );
}

/** The list is one tab stop, so left and right go through the links of its selected row. */
function focusLink(grid: HTMLElement, way: 1 | -1): void {
  const links = [...grid.querySelectorAll<HTMLElement>("[aria-selected=true] button")];
  const stops = [grid, ...links.filter((link) => link.checkVisibility())];
  stops[stops.indexOf(document.activeElement as HTMLElement) + way]?.focus();
}

function Rows({ capture, filter }: { capture: Capture; filter: TransactionFilter }): ReactNode {
  const { trace } = capture;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new capture of the same ring holds other transactions
  const list = useMemo(() => new FilteredList(trace, filter), [capture, filter]);
  list.update();
  const cart = useLive(async () => (await worker.devices.cart())?.board ?? null, []);
  const moment = useFocus((state) => state.moment);
  const [measure, { height }] = useSize();
  const fitting = Math.max(Math.floor(height / ROW_HEIGHT), 1);
  /** The transaction in the top row, or null to stay at the end. */
  const [anchor, setAnchor] = useState<number | null>(null);
  const lastTop = Math.max(list.length - fitting, 0);
  const top = anchor === null ? lastTop : Math.min(Math.max(list.rowAt(anchor), 0), lastTop);
  const selected = moment ? list.rowAt(trace.indexAt(moment.cycle)) : -1;
  const scrollTo = (row: number): void =>
    setAnchor(row >= lastTop ? null : list.indexOf(Math.max(Math.round(row), 0)));

  const track = useEffectEvent(() => {
    if (selected < 0) setAnchor(null);
    else if (selected < top || selected >= top + fitting) scrollTo(selected - Math.floor(fitting / 2));
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: each new request moves the list
  useEffect(() => track(), [moment, height]);

  const select = (row: number): void => {
    const { start, pc, kind } = trace.get(list.indexOf(Math.min(Math.max(row, 0), list.length - 1)));
    showMoment(start);
    if (!kind.startsWith("dma")) useFocus.setState({ code: { address: pc } });
  };
  const onKeyDown = (event: KeyboardEvent<HTMLElement>): void => {
    const step = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -fitting,
      PageDown: fitting,
      Home: -list.length,
      End: list.length,
    }[event.key];
    if (step !== undefined && list.length > 0) {
      event.preventDefault();
      event.currentTarget.focus();
      select((selected < 0 ? list.length : selected) + step);
    } else if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
      event.preventDefault();
      focusLink(event.currentTarget, event.key === "ArrowRight" ? 1 : -1);
    } else if (event.key === "Enter" && selected >= 0 && event.target === event.currentTarget) {
      const { start, pc } = trace.get(list.indexOf(selected));
      void travelTo(start, pc);
    }
  };
  const onWheel = useWheelRows(ROW_HEIGHT, (rows) => scrollTo(top + rows));
  const shown = Array.from({ length: Math.min(fitting, list.length) }, (_, offset) => top + offset);

  return (
    <div ref={measure} className="fill column" style={{ overflow: "hidden" }}>
      {list.length === 0 ? (
        <EmptyState title="No transactions">
          Accesses to the BIOS, the expansion port, the SPU and the CD-ROM that pass the filter are listed
          here.
        </EmptyState>
      ) : (
        // biome-ignore lint/a11y/useSemanticElements: only the rows in view exist
        <div
          className="transaction-rows"
          role="grid"
          aria-label="Transactions"
          aria-rowcount={list.length}
          tabIndex={0}
          onKeyDown={onKeyDown}
          onWheel={onWheel}
        >
          {shown.map((row) => (
            <TransactionRow
              key={row - top}
              row={row}
              transaction={trace.get(list.indexOf(row))}
              command={cart ? flashCommandAt(trace, list.indexOf(row), cart) : null}
              isSelected={row === selected}
              onSelect={() => select(row)}
            />
          ))}
        </div>
      )}
      {lastTop > 0 && (
        <ScrollBar share={top / lastTop} rows={list.length} onScroll={(share) => scrollTo(share * lastTop)} />
      )}
    </div>
  );
}

export function TransactionsPanel(): ReactNode {
  const live = useCapture();
  const [filter, setFilter] = useState<TransactionFilter>({});
  const trigger = {
    kind: "bus" as const,
    filter: Object.fromEntries(Object.entries(filter).filter(([, part]) => part)),
  };
  const isTrigger = useBreakpoints(({ breakpoints }) =>
    breakpoints.some((each) => sameData(each.trigger, trigger)),
  );
  return (
    <div className="column">
      <div className="bar" style={{ columnGap: 3 }}>
        <FilterFields filter={filter} onChange={setFilter} />
        <Button
          icon={Zap}
          title="Trigger: stop at each transaction that passes this filter"
          pressed={isTrigger}
          onClick={() => toggleBreakpoint(trigger)}
        />
      </div>
      <TransactionHead />
      {live && <Rows capture={live.capture} filter={filter} />}
    </div>
  );
}

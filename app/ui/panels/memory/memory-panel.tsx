import "./memory.css";
import { Eye, History } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { attempt } from "../../kit/notices.ts";
import { useSize } from "../../kit/use-size.ts";
import { useWheelRows } from "../../kit/use-wheel-rows.ts";
import { newBreakpoint, putBreakpoint } from "../../state/breakpoints.ts";
import { useFocus } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { parseBytes } from "../../widgets/parse-number.ts";
import { AddressInput, TextInput } from "../../widgets/value-input.tsx";
import { HexRow } from "./hex-row.tsx";
import { type Page, useChangeMarks } from "./use-change-marks.ts";

const ROW_HEIGHT = 17;
const FIRST_ADDRESS = 0x80000000;

function Readout({ page, cursor }: { page: Page | undefined; cursor: number }): ReactNode {
  const [place] =
    useLive(
      () => worker.cpu.places([cursor]),
      [cursor],
      ({ resets }) => resets,
    ) ?? [];
  const offset = (cursor & ~3) - ((page?.start ?? 0) | 0);
  const bytes = [...(page?.bytes.subarray(Math.max(offset, 0), offset + 4) ?? [])];
  const word =
    bytes.length === 4 &&
    bytes.every((byte) => byte >= 0) &&
    bytes.reduceRight((sum, byte) => sum * 256 + byte);
  return (
    <span className="clip mono">
      {hex(cursor)} {place?.name && <span className="muted">{place.name} </span>}
      {word !== false && (
        <span title="The aligned word that holds this byte">
          <span className="muted">word</span> {hex(word)}
        </span>
      )}
    </span>
  );
}

export function MemoryPanel(): ReactNode {
  const focus = useFocus((state) => state.memory);
  const [measure, { width, height }] = useSize();
  const columns = width > 580 ? 16 : width > 320 ? 8 : 4;
  const rows = Math.max(Math.floor(height / ROW_HEIGHT), 1);
  const [scrolled, setScrolled] = useState(FIRST_ADDRESS);
  const [cursor, setCursor] = useState(FIRST_ADDRESS);
  const [typed, setTyped] = useState("");
  const [pattern, setPattern] = useState("");
  const length = rows * columns;
  const top = Math.min(scrolled - (scrolled % columns), 2 ** 32 - length);
  const page = useLive(
    async () => ({ start: top, bytes: await worker.memory.read(top, length) }),
    [top, length],
  );
  const marks = useChangeMarks(page);

  const goTo = (wanted: number, jumps = true): void => {
    const address = wanted >>> 0;
    setCursor(address);
    setTyped("");
    if (address < top || (jumps && address >= top + length)) setScrolled(address);
    else if (address >= top + length) setScrolled(address - length + columns);
  };
  const show = useEffectEvent(goTo);
  useEffect(() => void (focus && show(focus.address)), [focus]);

  const write = async (bytes: number[]): Promise<void> => {
    const done = worker.run.input({ kind: "poke", address: cursor, bytes });
    goTo(cursor + bytes.length, false);
    if (!(await attempt(done))) goTo(cursor, false);
  };
  const find = async (text: string): Promise<void> => {
    const { found, within } = await worker.memory.find(cursor + (text === pattern ? 1 : 0), parseBytes(text));
    if (found === null) throw new RangeError(`It is nowhere in ${within}.`);
    setPattern(text);
    goTo(found);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = {
      ArrowLeft: -1,
      ArrowRight: 1,
      ArrowUp: -columns,
      ArrowDown: columns,
      PageUp: -length,
      PageDown: length,
      Escape: 0,
    }[event.key];
    const isDigit = /^[\da-f]$/i.test(event.key) && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (step !== undefined) goTo(cursor + step, false);
    else if (!isDigit) return;
    else if (typed) void write([Number.parseInt(typed + event.key, 16)]);
    else setTyped(event.key.toUpperCase());
    event.preventDefault();
  };
  const watch = (): void => {
    putBreakpoint(newBreakpoint({ kind: "watch", at: `${hex(cursor)}h`, length: 1, on: "write" }));
    showPanel("breakpoints");
  };
  const onWheel = useWheelRows(ROW_HEIGHT, (by) => setScrolled((top + by * columns) >>> 0));

  return (
    <div className="column">
      <div className="bar">
        <AddressInput label="Go to memory" className="clip" onCommit={goTo} />
        <TextInput
          label="Search memory"
          className="clip"
          placeholder='Find 3C 1F or "text"'
          value={pattern}
          onCommit={find}
        />
        <Button icon={Eye} title="Stop when this byte is written" onClick={watch} />
        <Button
          icon={History}
          title="Who wrote this byte last?"
          onClick={() => attempt(worker.run.lastWrite({ address: cursor }))}
        />
      </div>
      <div
        ref={measure}
        className="hex-view mono"
        role="application"
        aria-label="Memory. Type or paste hex digits to change it."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it is an editor
        tabIndex={0}
        onKeyDown={onKeyDown}
        onWheel={onWheel}
        onPaste={({ clipboardData }) =>
          attempt((async () => write(parseBytes(clipboardData.getData("text"))))())
        }
        onPointerDown={({ target }) => {
          const { address } = (target as HTMLElement).dataset;
          if (address) goTo(Number(address), false);
        }}
      >
        {page &&
          Array.from(
            { length: Math.floor(page.bytes.length / columns) },
            (_, row) => page.start + row * columns,
          ).map((start) => (
            <HexRow
              key={start}
              start={start}
              bytes={page.bytes.subarray(start - page.start, start - page.start + columns)}
              cursor={cursor}
              typed={typed}
              marks={marks}
            />
          ))}
      </div>
      <div className="row status-line">
        <Readout page={page} cursor={cursor} />
      </div>
    </div>
  );
}

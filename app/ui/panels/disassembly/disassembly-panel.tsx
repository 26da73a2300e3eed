import "./disassembly.css";
import { ArrowRightToLine, Cable, FileCode, Locate } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useEffectEvent, useRef, useState } from "react";
import { hex } from "../../../machine/format.ts";
import { physical } from "../../../machine/memory.ts";
import { Button } from "../../kit/button.tsx";
import { keyName } from "../../kit/keys.ts";
import { attempt } from "../../kit/notices.ts";
import { useSize } from "../../kit/use-size.ts";
import { useWheelRows } from "../../kit/use-wheel-rows.ts";
import { newBreakpoint, putBreakpoint, removeBreakpoints, useBreakpoints } from "../../state/breakpoints.ts";
import { showTransactionOf } from "../../state/capture/cursor.ts";
import { showLine } from "../../state/compiled.ts";
import { useFocus } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus } from "../../state/status.ts";
import { AddressInput } from "../../widgets/value-input.tsx";
import { CodeLine } from "./code-line.tsx";

const ROW_HEIGHT = 18;

async function openSource(address: number): Promise<void> {
  const [{ line }] = await worker.cpu.places([address]);
  if (!line) throw new RangeError(`There is no source for ${hex(address)}h.`);
  showLine(line);
}

export function DisassemblyPanel(): ReactNode {
  const pc = useStatus((status) => status.pc);
  const running = useStatus((status) => status.running);
  const stops = useStatus((status) => status.stops);
  const focus = useFocus((state) => state.code);
  const breakpoints = useBreakpoints((state) => state.breakpoints);
  const [measure, { height }] = useSize();
  const listing = useRef<HTMLDivElement>(null);
  const rows = Math.max(Math.ceil(height / ROW_HEIGHT), 12);
  const [top, setTop] = useState(0xbfc00000);
  const [selected, setSelected] = useState<number | null>(null);
  const [editing, setEditing] = useState<number | null>(null);
  const lines = useLive(() => worker.cpu.listing(top, rows), [top, rows]);
  const statuses = useLive(() => worker.breakpoints.statuses(), [breakpoints]);

  /** Labels take rows too, so fewer instructions fit than there are rows. */
  const fitting = rows - 2 - (lines?.filter(({ label }) => label).length ?? 0);
  const reveal = (address: number): void =>
    setTop((before) =>
      (address - before) >>> 0 < 4 * fitting ? before : (address - 4 * Math.floor(rows / 4)) >>> 0,
    );
  const goTo = (address: number): void => {
    const aligned = (address & ~3) >>> 0;
    setSelected(aligned);
    reveal(aligned);
  };
  const follow = useEffectEvent((address: number, select: boolean) => {
    if (select) goTo(address);
    else if (!running || selected === null) {
      setSelected(null);
      reveal((address & ~3) >>> 0);
    }
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: a stop at the same address still brings it into view
  useEffect(() => follow(pc, false), [pc, stops]);
  useEffect(() => void (focus && follow(focus.address, true)), [focus]);

  const cursor = selected ?? pc;
  const idsAt = (address: number): string[] =>
    Object.entries(statuses ?? {}).flatMap(([id, { addresses }]) =>
      addresses.some((at) => physical(at) === physical(address)) ? id : [],
    );
  const toggle = (address: number): void => {
    const ids = idsAt(address);
    if (ids.length > 0) removeBreakpoints(...ids);
    else putBreakpoint(newBreakpoint({ kind: "code", at: `${hex(address)}h` }));
  };
  const scroll = (by: number): void => {
    setSelected(cursor);
    setTop((before) => (before + 4 * by) >>> 0);
  };
  const move = (by: number): void => {
    const next = (cursor + 4 * by) >>> 0;
    if ((next - top) >>> 0 >= 4 * fitting) scroll(by);
    goTo(next);
  };
  const keys: Record<string, () => unknown> = {
    ArrowUp: () => move(-1),
    ArrowDown: () => move(1),
    PageUp: () => move(-fitting),
    PageDown: () => move(fitting),
    Enter: () => setEditing(cursor),
    F9: () => toggle(cursor),
    "Ctrl+F10": () => attempt(worker.run.runTo(cursor)),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const act = keys[keyName(event)];
    if (!act || editing !== null) return;
    event.preventDefault();
    act();
  };
  const onWheel = useWheelRows(ROW_HEIGHT, scroll);

  return (
    <div className="column">
      <div className="bar">
        <AddressInput label="Go to code" onCommit={goTo} />
        <span className="spacer" />
        <Button icon={Locate} title="Show the next instruction" onClick={() => goTo(pc)} />
        <Button
          icon={ArrowRightToLine}
          title="Run to the selected line (Ctrl+F10)"
          onClick={keys["Ctrl+F10"]}
        />
        <Button
          icon={Cable}
          title="Show the selected line's last bus access"
          onClick={() => showTransactionOf(cursor)}
        />
        <Button
          icon={FileCode}
          title="Show the selected line's source"
          onClick={() => attempt(openSource(cursor))}
        />
      </div>
      <div ref={measure} className="listing">
        <div
          ref={listing}
          className="listing mono"
          role="application"
          aria-label="Disassembly"
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the keys for its lines
          tabIndex={0}
          onKeyDown={onKeyDown}
          onWheel={onWheel}
        >
          {lines?.map((line) => (
            <CodeLine
              key={line.address}
              line={line}
              isCurrent={!running && line.address === pc}
              isSelected={line.address === selected}
              isEditing={line.address === editing}
              hasBreakpoint={idsAt(line.address).length > 0}
              onSelect={() => setSelected(line.address)}
              onToggle={() => toggle(line.address)}
              onEdit={(on) => {
                setEditing(on ? line.address : null);
                if (!on)
                  requestAnimationFrame(
                    () => document.activeElement === document.body && listing.current?.focus(),
                  );
              }}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

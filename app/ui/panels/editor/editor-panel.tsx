import "./editor.css";
import { Download, Ellipsis, FilePlus } from "lucide-react";
import { type ComponentType, type ReactNode, useEffect, useRef, useState } from "react";
import { exampleOf } from "../../../firmware/examples.ts";
import { isDeviceName } from "../../../formats/device-file.ts";
import { count, formatSize, hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { CommandButton } from "../../kit/command-button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { Menu } from "../../kit/menu.tsx";
import { attempt } from "../../kit/notices.ts";
import { showSource, useFocus } from "../../state/focus.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useSources } from "../../state/sources.ts";
import { useStatus } from "../../state/status.ts";
import { isBuiltIn, useAssembly } from "./build.ts";
import { BUILD_COMMAND } from "./build-command.ts";
import { DeviceStatus } from "./device-status.tsx";
import {
  copyToOwn,
  DEVICE_DESCRIPTION,
  downloadItems,
  fileItems,
  newDevice,
  newItems,
  TEMPLATES,
} from "./file-actions.tsx";

type SourceViewType = ComponentType<{ file: string; current: number | null }>;

function open(name: string): void {
  if (isBuiltIn(name) || Object.hasOwn(useSources.getState().files, name))
    useSources.setState({ open: name });
}

/** An example's cart and its device are shown together. */
function builtInTabs(file: string | null): string[] {
  const example = exampleOf(file);
  if (example?.device) return [example.fileName, example.device];
  return isBuiltIn(file) ? [file as string] : [];
}

function Verdict(): ReactNode {
  const assembly = useAssembly((state) => state.assembly);
  const main = useSources((state) => state.main);
  if (!assembly) return null;
  const shown = ["error", "warning", "note"]
    .map((wanted) => assembly.diagnostics.filter(({ severity }) => severity === wanted))
    .find(({ length }) => length > 0);
  if (!shown) {
    return (
      <span className="clip muted">
        {main}: {formatSize(assembly.bytes.length)} at {hex(assembly.base)}h
      </span>
    );
  }
  const [{ severity, file, line, message }] = shown;
  return (
    <button
      type="button"
      className={`plain-text clip ${severity}`}
      title={message}
      onClick={() => showSource(file, line)}
    >
      {count(shown.length, severity)}. {file}:{line}: {message}
    </button>
  );
}

function Welcome(): ReactNode {
  const buttons = TEMPLATES.toReversed().map(({ id, title, description, fileName }, index) => (
    <Button
      key={id}
      variant={index === 0 ? "primary" : "plain"}
      title={description}
      onClick={() => copyToOwn(fileName, "cart.s")}
    >
      {title}
    </Button>
  ));
  return (
    <EmptyState
      title="Write a cart, or a device"
      action={
        <div className="row wrap section">
          {buttons}
          <Button title={DEVICE_DESCRIPTION} onClick={newDevice}>
            Device
          </Button>
        </div>
      }
    >
      Start from a template, or drop GNU as or armips source on the page. Ctrl+Enter then assembles it,
      inserts it and resets.
    </EmptyState>
  );
}

/** The source line of the next instruction, while the machine is paused. Its file comes forward at each stop. */
function useCurrentLine(): { file: string; line: number } | null {
  const pc = useStatus(({ running, stops, pc }) => (running || stops === 0 ? null : pc));
  const stops = useStatus((status) => status.stops);
  const found = useLive(
    async () => ({ stops, line: pc === null ? null : (await worker.cpu.places([pc]))[0].line }),
    [pc, stops],
    () => null,
  );
  const [stopsAtFirst] = useState(stops);
  const followed = useRef<number>(undefined);
  useEffect(() => {
    // A reset moves the PC into the BIOS too, but is no stop.
    if (found?.stops === followed.current) return;
    followed.current = found?.stops;
    // A device's file is open because it was asked for, or has failed: only a new step or breakpoint takes it away.
    const reason = useStatus.getState().stop?.reason;
    const isNews = found?.stops !== stopsAtFirst && reason !== "crash" && reason !== "paused";
    if (!isNews && isDeviceName(useSources.getState().open ?? "")) return;
    // A plain pause nearly always lands in the BIOS, and must not take the user's own file away.
    const isMerePause = reason === "paused" && !isBuiltIn(useSources.getState().open);
    if (found?.line && !(isMerePause && isBuiltIn(found.line.file))) open(found.line.file);
  }, [found, stopsAtFirst]);
  return pc === null ? null : (found?.line ?? null);
}

export function EditorPanel(): ReactNode {
  const { files, main, open: wanted } = useSources();
  const focus = useFocus((state) => state.source);
  const current = useCurrentLine();
  const [SourceView, setSourceView] = useState<SourceViewType | null>(null);
  useEffect(() => void (focus && open(focus.file)), [focus]);

  const names = Object.keys(files).sort();
  const file = wanted !== null && (isBuiltIn(wanted) || names.includes(wanted)) ? wanted : (names[0] ?? null);
  const contents = file === null ? undefined : files[file];
  const hasText = file !== null && !(contents instanceof Uint8Array);
  useEffect(() => {
    if (hasText)
      void attempt(import("./source-view.tsx").then((loaded) => setSourceView(() => loaded.SourceView)));
  }, [hasText]);

  return (
    <div className="column">
      <div className="bar" style={{ flexWrap: "nowrap" }}>
        <fieldset className="segmented file-tabs" aria-label="Files">
          {[...builtInTabs(file), ...names].map((name) => (
            <Button
              key={name}
              variant="quiet"
              pressed={name === file}
              style={name === main ? { fontWeight: 700 } : undefined}
              title={name === main ? "A build starts here" : undefined}
              onClick={() => open(name)}
            >
              {name}
            </Button>
          ))}
        </fieldset>
        {file?.startsWith("examples/") && isBuiltIn(file) && (
          <Button onClick={() => copyToOwn(file)}>Copy to edit</Button>
        )}
        {contents !== undefined && (
          <Menu icon={Ellipsis} title="This file" items={() => fileItems(file as string)} />
        )}
        <Menu icon={FilePlus} title="New file" items={newItems} />
        <Menu icon={Download} title="Download" disabled={main === null} items={downloadItems} />
        <CommandButton
          variant="primary"
          command={BUILD_COMMAND}
          disabled={main === null && !names.some(isDeviceName)}
        >
          Build
        </CommandButton>
      </div>
      {file === null && <Welcome />}
      {contents instanceof Uint8Array && (
        <EmptyState title={`${file}: ${formatSize(contents.length)}`}>Binary data, for .incbin.</EmptyState>
      )}
      {hasText && SourceView && (
        <SourceView file={file} current={current?.file === file ? current.line : null} />
      )}
      {hasText && !SourceView && <EmptyState title="Loading the editor…" />}
      {file !== null && (
        <div className="row status-line" role="status">
          {isBuiltIn(file) ? (
            <span className="clip muted">
              Built in, and read-only.{!isDeviceName(file) && " Breakpoints work here too."}
            </span>
          ) : isDeviceName(file) ? (
            <DeviceStatus file={file} />
          ) : (
            <Verdict />
          )}
        </div>
      )}
    </div>
  );
}

import "./source.css";
import { ArrowDownLeft, ArrowUpLeft, Ellipsis, TriangleAlert, Undo2 } from "lucide-react";
import { type ComponentType, type ReactNode, useEffect, useMemo, useState } from "react";
import { count } from "../../../machine/format.ts";
import type { NamedText } from "../../../worker/source.ts";
import { Button } from "../../kit/button.tsx";
import { Segmented, Select } from "../../kit/choice.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { describeKey } from "../../kit/keys.ts";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { usePanelVisible } from "../../kit/panel-visible.ts";
import {
  changeCompiledSources,
  stepBack,
  useCompiledSources,
  useFrames,
  useProgramVersion,
  useSourceView,
} from "../../state/compiled.ts";
import { pickFiles, pickFolder } from "../../state/file-picker.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { useSources } from "../../state/sources.ts";
import { useStatus } from "../../state/status.ts";
import type { Listing } from "./listing.ts";

const BACK_STEPS = [
  { kind: "over", icon: Undo2, title: "Step back over", key: "Shift+F10" },
  { kind: "into", icon: ArrowDownLeft, title: "Step back into", key: "Alt+F11" },
  { kind: "out", icon: ArrowUpLeft, title: "Step back out, to the call", key: "Alt+Shift+F11" },
] as const;

function baseOf(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1).toLowerCase();
}

function OpenButtons(): ReactNode {
  return (
    <div className="row section">
      <Button variant="primary" onClick={pickFolder}>
        Open a folder…
      </Button>
      <Button onClick={pickFiles}>Open files…</Button>
    </div>
  );
}

function menuItems(shown: string | undefined): MenuItem[] {
  const names = Object.keys(useCompiledSources.getState().files);
  const removal = (label: string, gone: readonly string[]): MenuItem => ({
    label,
    run: () => changeCompiledSources(Object.fromEntries(gone.map((name) => [name, null]))),
  });
  return [
    { label: "Open a folder…", run: pickFolder },
    ...(shown !== undefined && names.includes(shown) ? [removal(`Remove ${shown}`, [shown])] : []),
    ...(names.length > 0 ? [removal(`Remove all: ${count(names.length, "source")}`, names)] : []),
  ];
}

/** The user's files that could be this one, the Editor's included. */
function useOffered(path: string | null): NamedText[] {
  const compiled = useCompiledSources((state) => state.files);
  const assembly = useSources((state) => state.files);
  return useMemo(
    () =>
      Object.entries({ ...assembly, ...compiled }).flatMap(([name, text]) =>
        path !== null && typeof text === "string" && baseOf(name) === baseOf(path) ? { name, text } : [],
      ),
    [path, compiled, assembly],
  );
}

export function SourcePanel(): ReactNode {
  const isVisible = usePanelVisible();
  const { focus, stepsBy } = useSourceView();
  const version = useProgramVersion();
  const sourceCount = useCompiledSources(({ files }) => Object.keys(files).length);
  const running = useStatus((status) => status.running);
  const program = useLive(
    async () => ({ files: await worker.source.files(), start: await worker.source.start() }),
    version,
    ({ resets }) => resets,
  );
  const stack = useFrames();
  const frame = stack?.frames[stack.depth];
  const current = frame?.line?.isCompiled ? frame.line : null;
  /** Where the view was last sent. Each is a new object, so that it goes there again. */
  const [target, setTarget] = useState<{ file: string; line: number | null } | null>(null);
  const [View, setView] = useState<ComponentType<Listing> | null>(null);

  useEffect(() => {
    useSourceView.setState({ isVisible });
    return () => useSourceView.setState({ isVisible: false });
  }, [isVisible]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each stop is shown, even on the same line
  useEffect(() => {
    // A program ends in its start-up code, which is of no interest.
    if (current && useStatus.getState().stop?.reason !== "exit") setTarget({ ...current });
  }, [current?.file, current?.line, stack?.stops]);
  useEffect(() => void (focus && setTarget(focus)), [focus]);

  const files = program?.files ?? [];
  const first = program?.start ?? (files.length > 0 ? { file: files[0], line: null } : null);
  const shown = target && files.includes(target.file) ? target : first;
  const path = shown?.file ?? null;
  const offered = useOffered(path);
  const matched = useLive(
    async () => ({ path, found: path === null ? null : await worker.source.match(path, offered) }),
    [path, offered, ...version],
    () => null,
  );
  const found = matched?.path === path ? matched.found : undefined;
  const text = offered.find(({ name }) => name === found?.name)?.text;
  const hasText = text !== undefined;
  useEffect(() => {
    if (hasText)
      void attempt(import("./listing-view.tsx").then((loaded) => setView(() => loaded.ListingView)));
  }, [hasText]);

  if (!program) return null;
  if (!shown || path === null) {
    return (
      <EmptyState title="Debug a C program" action={<OpenButtons />}>
        {sourceCount > 0
          ? `${count(sourceCount, "source")} ${sourceCount === 1 ? "is" : "are"} here, and nothing that is loaded has debug information. Build with -g, and drop the ELF file.`
          : "Build it with -g, and drop its folder on the page, or the ELF file and the sources."}
      </EmptyState>
    );
  }
  const outside =
    !running && stack && stack.depth > 0 && !stack.frames[0].isCompiled ? stack.frames[0] : null;
  return (
    <div className="column">
      <div className="bar source-bar">
        <Select
          label="Source file"
          value={path}
          options={files}
          onChange={(file) => setTarget({ file, line: null })}
        />
        <Menu icon={Ellipsis} title="Sources" items={() => menuItems(found?.name)} />
        <span className="spacer" />
        {BACK_STEPS.map(({ kind, icon, title, key }) => (
          <Button
            key={kind}
            icon={icon}
            title={`${title} (${describeKey(key)})`}
            onClick={() => attempt(stepBack(kind))}
          />
        ))}
        <span className="muted nowrap">Step by</span>
        <Segmented
          label="Step by"
          value={stepsBy}
          options={["line", "instruction"] as const}
          onChange={(by) => useSourceView.setState({ stepsBy: by })}
        />
      </div>
      {found?.mismatch && (
        <p className="row section warning source-mismatch" role="alert">
          <TriangleAlert size={14} aria-hidden />
          <span>
            This {found.name} is not the one that was compiled, so its lines may be wrong. {found.mismatch}
          </span>
        </p>
      )}
      {found === null && (
        <EmptyState title={`${path} is not here`} action={<OpenButtons />}>
          Drop it, or its folder, on the page.
          {current?.file === path && ` The program is on its line ${current.line}.`}
        </EmptyState>
      )}
      {View && found !== null && (
        <View
          path={path}
          text={text ?? null}
          target={shown}
          current={!running && current?.file === path ? current.line : null}
          depth={stack?.depth ?? 0}
        />
      )}
      {hasText && !View && <EmptyState title="Loading…" />}
      {found !== null && (
        <div className="row status-line muted" role="status">
          <span className="clip">
            {outside
              ? `Paused in ${outside.name ?? "code"}, which has no source here. The marked line called it.`
              : "Click beside a line to stop there. While paused, point at a variable to see its value."}
          </span>
        </div>
      )}
    </div>
  );
}

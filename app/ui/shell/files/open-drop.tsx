import type { Question } from "../../../formats/opened.ts";
import { mergeSymbolFiles } from "../../../formats/symbols.ts";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { notify } from "../../kit/notices.ts";
import { showImported } from "../../state/capture/imported.ts";
import { putCompiledSources, useCompiledSources } from "../../state/compiled.ts";
import { showLayout } from "../../state/layouts.ts";
import { worker } from "../../state/link/worker.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { replaceSymbolFile } from "../../state/symbols.ts";
import { useWaiting } from "../../state/waiting.ts";

/** The id of the answer, or null if the user gives up. */
function ask({ text, choices }: Question): Promise<string | null> {
  return new Promise((resolve) => {
    const answer = (id: string | null): void => {
      closeDialog();
      resolve(id);
    };
    const buttons = choices.map(({ id, label }) => (
      <Button key={id} onClick={() => answer(id)}>
        {label}
      </Button>
    ));
    openDialog(
      <Dialog key={text} title="Which is it?" onClose={() => answer(null)} actions={buttons}>
        <p>{text}</p>
      </Dialog>,
    );
  });
}

export async function openDrop(files: readonly File[], answers: Record<string, string> = {}): Promise<void> {
  if (files.length === 0) return;
  const { errors, warnings, notes, questions, opened, isCompiled, forPage } = await worker.files.open(
    [...files],
    {
      answers,
    },
  );
  if (errors.length > 0) {
    notify({ kind: "error", key: "open", text: errors[0], details: errors.slice(1) });
    return;
  }
  if (questions.length > 0) {
    const answer = await ask(questions[0]);
    if (answer !== null) await openDrop(files, { ...answers, [questions[0].fileName]: answer });
    return;
  }

  const [workspace] = forPage.filter((item) => item.kind === "workspace");
  const sources = forPage.filter((item) => item.kind === "source");
  const symbols = forPage.filter((item) => item.kind === "symbols");
  if (workspace)
    await (await import("../../state/work/open-workspace.ts")).openWorkspace(workspace.name, workspace.bytes);
  if (symbols.length > 0) replaceSymbolFile(mergeSymbolFiles(symbols));
  if (sources.length > 0)
    notes.push(...(await import("../../panels/editor/import-sources.ts")).importSources(sources));
  const devices = forPage.filter((item) => item.kind === "device");
  if (devices.length > 0)
    notes.push(...(await import("../../panels/editor/import-sources.ts")).importDevices(devices));
  for (const item of forPage) if (item.kind === "capture") showImported(item.name, item.capture);
  const compiled = forPage.filter((item) => item.kind === "compiledSource");
  if (compiled.length > 0) {
    putCompiledSources(compiled);
    showLayout("C");
    showPanel("source");
  } else if (isCompiled && Object.keys(useCompiledSources.getState().files).length === 0) {
    notes.push("It has debug information. Drop its sources, or their folder, to debug it by line.");
  }
  if (opened.length === 0) return;
  const text = opened.length > 4 ? `Opened ${opened.length} files.` : opened.join(" ");
  notify({
    kind: warnings.length > 0 ? "warning" : "info",
    key: "open",
    text,
    details: [...warnings, ...notes],
  });
  if (useWaiting.getState().waiting)
    await (await import("../../state/work/open-workspace.ts")).offerWaitingState();
}

import { hasOwnBios } from "../../../debug/left-out.ts";
import { type LeftBehind, readLink } from "../../../formats/share-link.ts";
import { type Records, recordOf, recordsOf, setupOf } from "../../../formats/work.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { AlreadyReported, messageOf, notify } from "../../kit/notices.ts";
import { useBreakpoints } from "../breakpoints.ts";
import { newId } from "../ids.ts";
import { showLayout } from "../layouts.ts";
import { worker } from "../link/worker.ts";
import { showPanel } from "../panel-requests.ts";
import { describePiece, downloadAction } from "./bad-pieces.ts";
import { plugIn, withOwnMovedAside } from "./open-workspace.ts";
import { replaceRecords } from "./records.ts";

const NOTICE = "link";

/**
 * The visitor's BIOS stays if the link needs one, and a disc always does, since Undo has no room for a large one.
 * A memory card goes to Undo: a stranger's cart could write to it.
 */
function setupFor(
  records: Records,
  leftBehind: readonly LeftBehind[],
  own: PortableSetup,
  remarks: string[],
): PortableSetup {
  const bios = leftBehind.includes("bios") && hasOwnBios(own) ? own.bios : null;
  if (leftBehind.includes("bios"))
    remarks.push(
      `It was made with a BIOS that it does not carry, and runs on ${bios ? `your ${bios.name}` : "the built-in one"}.`,
    );
  if (own.disc) remarks.push(`Your disc ${own.disc.name} is still in the drive.`);
  else if (leftBehind.includes("disc")) remarks.push("It was made with a disc that it does not carry.");
  if (leftBehind.includes("memoryCard"))
    remarks.push("It was made with a memory card that it does not carry.");
  return { ...setupOf(records), bios, disc: own.disc };
}

async function open(fragment: string): Promise<void> {
  const { records, leftBehind, bad } = readLink(fragment);
  const remarks: string[] = [];
  const setup = setupFor(records, leftBehind, await worker.setup.present(), remarks);
  const ticket = newId();
  const rest = (): void => {
    const own = useBreakpoints.getState().watches;
    const watches = [...new Set([...own, ...(recordOf(records, "watches") ?? [])])];
    replaceRecords(withOwnMovedAside({ ...records, watches }, remarks), ticket);
  };
  const refused = [...bad, ...(await plugIn({ ticket, rest }, setup, null))];
  if (recordsOf(records, "source").length > 0) {
    showLayout("Code");
    showPanel("console");
    showPanel("editor");
  }
  notify({
    kind: refused.length + remarks.length > 0 ? "warning" : "info",
    key: NOTICE,
    text: refused.length > 0 ? "Opened a shared link, but not all of it." : "Opened a shared link.",
    details: [...refused.map(describePiece), ...remarks],
    action: refused.length > 0 ? downloadAction(refused) : undefined,
  });
}

/** Opens every piece that can be, under one Undo. If none can, it says why and rejects, having changed nothing. */
export async function openLink(fragment: string): Promise<void> {
  try {
    await open(fragment);
  } catch (error) {
    if (!(error instanceof AlreadyReported)) notify({ kind: "error", key: NOTICE, text: messageOf(error) });
    throw new AlreadyReported();
  }
}

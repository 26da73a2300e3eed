import { cartBoard } from "../../../machine/expansion/settings.ts";
import { attempt } from "../../kit/notices.ts";
import { sameData } from "../link/same-data.ts";
import { worker } from "../link/worker.ts";
import { useSetup, useWrittenMedia } from "../setup.ts";
import { useStatus } from "../status.ts";

const LOOK_MS = 500;

async function look(): Promise<void> {
  const { setup } = useSetup.getState();
  const media = await worker.setup.writtenMedia();
  const isCurrent = setup === useSetup.getState().setup;
  if (isCurrent && !sameData(media, useWrittenMedia.getState().media)) useWrittenMedia.setState({ media });
}

/** Fetches what the guest writes to flash or a memory card, so that it outlives a reload or the worker. */
export function followWrittenMedia(): void {
  let timer: number | null = null;
  useStatus.subscribe(() => {
    const { setup } = useSetup.getState();
    if (
      timer !== null ||
      !setup ||
      (cartBoard(setup.expansion.cartType).holds !== "flash" && !setup.memoryCard)
    )
      return;
    timer = window.setTimeout(() => {
      timer = null;
      void attempt(look());
    }, LOOK_MS);
  });
}

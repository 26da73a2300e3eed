import type { ReactNode } from "react";
import type { CartImage } from "../../../debug/setup.ts";
import type { FlashView } from "../../../machine/expansion/view.ts";
import { count, formatSize, hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Flash } from "../../kit/flash.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup } from "../../state/setup.ts";
import { duration } from "../../widgets/units.ts";

const SHOWN_RANGES = 12;
const MODES = {
  read: "reading its array",
  id: "in ID mode",
  loading: "loading a page",
  programming: "programming",
  erasing: "erasing",
};

function doing({ mode, failed, pageBytes }: FlashView): string {
  if (failed) return "failed to program, and waiting for a reset";
  return mode === "loading" && pageBytes === 1 ? "waiting for the rest of a command" : MODES[mode];
}

function Chip({ chip }: { chip: FlashView }): ReactNode {
  const { makerId, deviceId } = chip;
  const id = makerId === null || deviceId === null ? "no ID" : `ID ${hex(makerId, 2)}h ${hex(deviceId, 2)}h`;
  const state = [
    doing(chip) + (chip.busyCyclesLeft > 0 ? ` for ${duration(chip.busyCyclesLeft)} more` : ""),
    chip.command.length > 0 && `command so far ${chip.command.map((byte) => hex(byte, 2)).join(" ")}`,
    chip.eraseSuspended && "an erase is suspended",
    chip.inBypass && "in unlock bypass",
    chip.writeProtected ? "protected" : "unprotected",
    ...chip.lockedBlocks.map((start) => `boot block at ${hex(start, 5)}h locked`),
    count(chip.writes, "write"),
    count(chip.erases, "erase"),
  ];
  return (
    <p>
      <strong>{chip.part}</strong>{" "}
      <span className="muted">
        by {chip.maker}, {id}, {formatSize(chip.bytes)}:
      </span>{" "}
      <Flash value={chip.mode}>{state.filter(Boolean).join(", ")}</Flash>
    </p>
  );
}

export function FlashSection({ chips, image }: { chips: FlashView[]; image: CartImage }): ReactNode {
  const operations = chips.reduce((sum, { writes, erases }) => sum + writes + erases, 0);
  const changes =
    useLive(
      () => worker.devices.cartChanges(),
      [operations, image],
      ({ running, revision }) => running || revision,
    ) ?? [];
  const changed = changes.reduce((sum, range) => sum + range.changed, 0);
  const ranges = changes
    .slice(0, SHOWN_RANGES)
    .map(({ start, length }) => hex(start, 5) + (length > 1 ? `–${hex(start + length - 1, 5)}` : ""));
  const restore = (): unknown =>
    changeSetup({ cart: { ...image, image: image.original ?? image.image, original: undefined } });
  return (
    <section className="section stack">
      <h3 className="heading">Flash</h3>
      {chips.map((chip, socket) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: the place is the chip's socket
        <Chip key={socket} chip={chip} />
      ))}
      {changed === 0 ? (
        <p className="muted">It holds the original image.</p>
      ) : (
        <p>
          Changed from the original: {count(changed, "byte")}, at <code>{ranges.join(", ")}</code>
          {changes.length > SHOWN_RANGES && ` and ${changes.length - SHOWN_RANGES} more`}.{" "}
          <Button onClick={restore}>Put the original back</Button>
        </p>
      )}
    </section>
  );
}

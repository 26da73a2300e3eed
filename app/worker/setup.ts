import { Recording } from "../debug/recording.ts";
import { type SavedRun, saveRun } from "../debug/saved-run.ts";
import {
  changeSetup,
  DEFAULT_SETUP,
  type Setup,
  type SetupChanges,
  withWrittenMedia,
} from "../debug/setup.ts";
import { messageOf } from "../formats/format-error.ts";
import type { SymbolFile } from "../formats/symbols.ts";
import type { BadPiece } from "../formats/work.ts";
import { Core } from "../machine/core/core.ts";
import { loadFiles } from "../script/load-files.ts";
import { checkDevicesOf } from "../script/user-definition.ts";
import { Group } from "./group.ts";
import type { DiscFiles, PortableChanges, PortableSetup } from "./portable-setup.ts";

export class SetupApi extends Group {
  /** Resets the machine with these changes. If they are refused it rejects, and the machine is as it was. Without `run` it waits. */
  async change(
    { disc, devices, ...others }: PortableChanges,
    run: boolean,
    saved: SavedRun | null = null,
    ticket: string | null = null,
  ): Promise<void> {
    const changes: SetupChanges =
      devices === undefined ? others : { ...others, devices: await loadFiles(devices) };
    if (saved) checkDevicesOf(saved.parts, changes.devices ?? this.debug.setup.devices);
    if (disc === undefined) this.session.reset(changes, undefined, saved, ticket);
    else this.session.reset({ ...changes, disc: disc && (await openDisc(disc)) }, disc, saved, ticket);
    if (run) this.session.run();
    else if (saved) this.session.move(() => ({ reason: "paused" }));
    else this.session.hold();
  }

  /** The pieces of a setup that stand in the way of the others. It changes nothing. */
  async refusals({
    bios,
    cart,
    program,
    disc,
    memoryCard,
    devices,
    ...machine
  }: PortableSetup): Promise<BadPiece[]> {
    const core = new Core(1);
    const refused: BadPiece[] = [];
    let usable: Setup = DEFAULT_SETUP;
    // The settings come after the cart: one that does not fit their board is still good as a plain ROM.
    for (const [key, value] of Object.entries({ bios, cart, program, disc, memoryCard, machine, devices })) {
      if (!value) continue;
      try {
        const piece =
          value === disc ? await openDisc(disc) : value === devices ? await loadFiles(devices) : value;
        const changes = key === "machine" ? machine : { [key]: piece };
        usable = new Recording(changeSetup(usable, changes), core).setup;
      } catch (error) {
        refused.push({ key, cause: messageOf(error), value });
      }
    }
    return refused;
  }

  present(): PortableSetup {
    return this.session.presentSetup;
  }

  setSymbols(symbols: SymbolFile | null): void {
    this.session.endJourney();
    this.debug.setSymbols("files", symbols);
    this.session.changed();
  }

  /** What the flash and the memory card hold now, or null if the guest has not written to either. */
  writtenMedia(): Pick<Setup, "cart" | "memoryCard"> | null {
    const written = withWrittenMedia(this.debug.setup, this.machine);
    return written === this.debug.setup ? null : { cart: written.cart, memoryCard: written.memoryCard };
  }

  /** This moment, and the setup that it belongs to. */
  save(): { setup: PortableSetup; run: SavedRun; biosImage: Uint8Array } {
    const { presentSetup: setup } = this.session;
    return { setup, run: saveRun(this.debug.recording), biosImage: this.machine.config.bios };
  }
}

async function openDisc({ name, files }: DiscFiles): Promise<Setup["disc"]> {
  const [{ openFiles }, { readFiles }] = await Promise.all([
    import("../formats/open-files.ts"),
    import("./files.ts"),
  ]);
  const { items, errors } = openFiles(await readFiles(files), { as: "disc" });
  const found = items.find((item) => item.kind === "disc");
  if (!found) throw new RangeError(errors[0] ?? `${name} is not a disc.`);
  return { name, disc: found.disc };
}

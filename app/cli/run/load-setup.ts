import type { SetupChanges } from "../../debug/setup.ts";
import type { FileKind, OpenedItem } from "../../formats/opened.ts";
import {
  checkCartFit,
  DEFAULT_EXPANSION_SETTINGS,
  type ExpansionSettings,
} from "../../machine/expansion/settings.ts";
import { requireInputFile } from "../files.ts";
import type { UsedFile } from "../output-paths.ts";
import { partOf } from "../part-options.ts";
import { Refusal } from "../refusal.ts";
import type { RunOptions } from "./options.ts";

export interface LoadedSetup {
  setup: SetupChanges;
  /** What was converted or skipped, and what was wrong but did not stop a file from loading. */
  notes: string[];
  warnings: string[];
  /** Every file that was read. */
  inputs: UsedFile[];
  /** The one of them that holds the cart and nothing else. */
  cartFile?: UsedFile;
}

function expansionSettings(options: RunOptions): ExpansionSettings {
  const usual = DEFAULT_EXPANSION_SETTINGS;
  if (options.dip !== undefined && options.board !== "dtl-h2000") {
    throw new Refusal("Only the DTL-H2000 has a DIP switch. Add --board dtl-h2000.");
  }
  return {
    ...usual,
    board: options.board ?? usual.board,
    dip: options.dip ?? usual.dip,
    duart: options.duart ?? usual.duart,
    reduxPorts: options.reduxPorts ?? usual.reduxPorts,
    // Naming a flash part asks for a board that has one.
    cartType: options.cartType ?? (options.flash ? "datel" : usual.cartType),
    flash: options.flash ?? usual.flash,
    flashChips: options.flashChips ?? usual.flashChips,
    cartSwitch: options.cartSwitch !== "off",
    romWidth: options.romWidth === "16" ? 16 : usual.romWidth,
  };
}

/** Reads the files that the options name. Throws a `Refusal` for one that cannot be used. */
export async function loadSetup(options: RunOptions): Promise<LoadedSetup> {
  const notes: string[] = [];
  const warnings: string[] = [];
  const inputs: UsedFile[] = [];
  let cartFile: UsedFile | undefined;

  async function load<Kind extends FileKind>(
    path: string | undefined,
    kind: Kind,
  ): Promise<Extract<OpenedItem, { kind: Kind }> | null> {
    if (path === undefined) return null;
    const opened = await requireInputFile(path, kind);
    const file = { path, role: opened.isArchive ? "an archive that the run reads" : "an input of the run" };
    inputs.push(
      file,
      ...opened.companions.map((other) => ({ path: other, role: `read along with ${path}` })),
    );
    if (kind === "cart" && !opened.isArchive) cartFile = file;
    notes.push(...opened.notes);
    warnings.push(...opened.warnings);
    return opened.items.find((item) => item.kind === kind) as Extract<OpenedItem, { kind: Kind }>;
  }

  const expansion = expansionSettings(options);
  const blankFlash = expansion.cartType === "rom" ? null : { name: "blank flash", image: new Uint8Array() };
  const setup = {
    bios: await load(options.bios, "bios"),
    cart: (await load(options.cart, "cart")) ?? blankFlash,
    program: await load(options.exe, "program"),
    disc: await load(options.disc, "disc"),
    memoryCard: await load(options.memoryCard, "memoryCard"),
    video: options.video ?? "ntsc",
    forceHooks: options.forceHooks ?? false,
    kernelTty: options.kernelTty ?? false,
    cartPart: partOf(options),
    expansion,
  };
  const misfit = checkCartFit(expansion, setup.cart?.image.length ?? 0);
  if (misfit) throw new Refusal(options.cart ? `${options.cart}: ${misfit}` : misfit);
  if (options.saveCart && !setup.cart)
    throw new Refusal("--save-cart needs a cart. Add --cart or --cart-type.");
  return { setup, notes, warnings, inputs, cartFile };
}

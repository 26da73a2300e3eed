import type { FileKind } from "../../formats/opened.ts";
import { looksLikeZip } from "../../formats/zip.ts";
import { createMachine, type Machine, type NamedFile, OptionError } from "../../index.ts";
import { checkBoard } from "../../machine/expansion/options.ts";
import { readWithCompanions } from "../files.ts";
import type { UsedFile } from "../output-paths.ts";
import { Refusal } from "../refusal.ts";
import type { RunOptions } from "./options.ts";

export interface OpenedMachine {
  psx: Machine;
  /** The machine's own, and those about files that could not be read for it. */
  warnings: string[];
  /** Every file that was read. */
  inputs: UsedFile[];
  /** The one of them that holds the cart and nothing else. */
  cartFile?: UsedFile;
}

/** The options that the command sees to itself. `createMachine` takes the rest as they are. */
const OWN_OPTIONS: readonly string[] = [
  ...["trace", "traceDevices", "traceFrom", "traceClock"],
  ...["device", "screenshot", "saveCart", "profile", "coverage", "gdb", "serial", "json"],
];

/** Reads the files that the options name. Throws a `Refusal` for one that cannot be used. */
export async function openMachine(options: RunOptions): Promise<OpenedMachine> {
  const unread: string[] = [];
  const inputs: UsedFile[] = [];
  let cartFile: UsedFile | undefined;

  async function read(path: string | undefined, kind: FileKind): Promise<NamedFile[] | undefined> {
    if (path === undefined) return undefined;
    const { files, warnings } = await readWithCompanions(path, kind);
    const isArchive = looksLikeZip(files[0].bytes);
    const file = { path, role: isArchive ? "an archive that the run reads" : "an input of the run" };
    inputs.push(
      file,
      ...files.slice(1).map((other) => ({ path: other.path, role: `read along with ${path}` })),
    );
    if (kind === "cart" && !isArchive) cartFile = file;
    unread.push(...warnings);
    return files;
  }

  const misfit = checkBoard(options, (board) => `--board ${board}`);
  if (misfit) throw new Refusal(misfit);
  const symbols: NamedFile[] = [];
  for (const path of options.symbols ?? []) symbols.push(...((await read(path, "symbols")) ?? []));
  const devices: NamedFile[] = [];
  for (const path of options.device ?? []) devices.push(...((await read(path, "device")) ?? []).slice(0, 1));
  const psx = await createMachine({
    ...Object.fromEntries(Object.entries(options).filter(([name]) => !OWN_OPTIONS.includes(name))),
    bios: await read(options.bios, "bios"),
    cart: await read(options.cart, "cart"),
    devices,
    exe: await read(options.exe, "program"),
    symbols,
    disc: await read(options.disc, "disc"),
    memoryCard: await read(options.memoryCard, "memoryCard"),
  }).catch((error) => {
    throw error instanceof OptionError ? new Refusal(error.message) : error;
  });
  if (options.saveCart && !psx.cartContents())
    throw new Refusal("--save-cart needs a cart. Add --cart or --cart-type.");
  if (options.coverage && !psx.hasDebugInformation)
    throw new Refusal(
      "--coverage needs line numbers. Build with -g, and give the ELF file as the program, the cart or --symbols.",
    );
  return { psx, warnings: [...psx.warnings, ...unread], inputs, cartFile };
}

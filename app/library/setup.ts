/** From the options of `createMachine` to what is plugged in. */
import { blankCart, type SetupChanges } from "../debug/setup.ts";
import type { Remarks } from "../formats/format-error.ts";
import type { InputFile } from "../formats/opened.ts";
import { looksLikeExe, programOfAssembly } from "../formats/program.ts";
import { mergeSymbolFiles, type SymbolFile } from "../formats/symbols.ts";
import { FIGURE_NAMES } from "../machine/bus/margins.ts";
import { partOf, partOption } from "../machine/bus/part-options.ts";
import { SPEED_GRADE_NAMES } from "../machine/bus/speed-grades.ts";
import { checkBoard, settingsFrom, spellingsOf } from "../machine/expansion/options.ts";
import type { Setting } from "../machine/expansion/setting.ts";
import { cartBoard, checkCartFit, type ExpansionSettings, SETTINGS } from "../machine/expansion/settings.ts";
import { hex } from "../machine/format.ts";
import { MAX_RAM_BYTES, physical } from "../machine/memory.ts";
import { deviceOption, type GivenDevice, loadDevices } from "./devices.ts";
import { fileOption, type GivenFiles, type ItemOf, isAssembled, openAs, symbolsOption } from "./files.ts";
import {
  amount,
  type Check,
  checkOptions,
  listOf,
  OptionError,
  ofType,
  oneOf,
  whole,
} from "./option-checks.ts";
import type { MachineOptions, NamedFile } from "./options.ts";
import { type CheckedRunOptions, HINTS, SHARED_CHECKS } from "./run-options.ts";

const FILE_OPTIONS = ["bios", "cart", "exe", "disc", "memoryCard"] as const;
type FileOptionName = (typeof FILE_OPTIONS)[number];

/** `MachineOptions`, each in one spelling. */
export type CheckedOptions = Omit<
  MachineOptions,
  "symbols" | "devices" | FileOptionName | keyof ExpansionSettings
> &
  Partial<Record<FileOptionName, GivenFiles> & ExpansionSettings> &
  CheckedRunOptions & { symbols?: (readonly NamedFile[])[]; devices?: GivenDevice[] };

function settingCheck(setting: Setting): Check {
  const spellings = spellingsOf(setting);
  if (!spellings) return setting.choices ? ofType("string") : whole(0, 0xff);
  if (typeof setting.default !== "boolean") return oneOf(spellings);
  return (value, name) => (typeof value === "boolean" ? value : oneOf(spellings)(value, name) === "on");
}

const CHECKS: Readonly<Record<string, Check>> = {
  ...Object.fromEntries(FILE_OPTIONS.map((name) => [name, fileOption])),
  ...Object.fromEntries(Object.entries(SETTINGS).map(([key, setting]) => [key, settingCheck(setting)])),
  symbols: listOf(symbolsOption),
  devices: listOf(deviceOption),
  video: oneOf(["ntsc", "pal"]),
  forceHooks: ofType("boolean"),
  kernelTty: ofType("boolean"),
  inputChannel: ofType("string"),
  ...SHARED_CHECKS,
  part: oneOf(SPEED_GRADE_NAMES),
  ...Object.fromEntries(FIGURE_NAMES.map((name) => [partOption(name), amount])),
};

export function checkMachineOptions(options: MachineOptions): CheckedOptions {
  return checkOptions("createMachine", options, CHECKS, {
    ...HINTS,
    device: "Give a list as devices.",
  }) as CheckedOptions;
}

export interface LoadedSetup extends Remarks {
  setup: SetupChanges;
  /** What the disc was opened from. */
  discFiles: readonly InputFile[];
  /** Those that were given, and those that came with a cart or a BIOS. */
  symbols: SymbolFile | null;
}

function expansionSettings(options: CheckedOptions): ExpansionSettings {
  const misfit = checkBoard(options, (board) => `board: "${board}"`);
  if (misfit) throw new OptionError(misfit);
  return settingsFrom(options);
}

/** Throws an `OptionError` for a file that cannot be used. */
export async function loadSetup(options: CheckedOptions): Promise<LoadedSetup> {
  const remarks: Remarks = { notes: [], warnings: [] };
  const symbols: ItemOf<"symbols">[] = [];
  for (const files of options.symbols ?? []) openAs("symbols", files, remarks, symbols);

  function open<Kind extends "bios" | "cart" | "program" | "disc" | "memoryCard">(
    kind: Kind,
    given: GivenFiles | undefined,
  ): ItemOf<Kind> | null {
    if (!given) return null;
    if (!isAssembled(given)) return openAs(kind, given, remarks, symbols);
    const { fileName: name, image: bytes, base, debugInfo } = given;
    if (kind !== "program" || looksLikeExe(bytes))
      return { ...openAs(kind, [{ name, bytes }], remarks), debugInfo };
    if (physical(base) >= MAX_RAM_BYTES)
      throw new OptionError(
        `${name} is assembled for ${hex(base)}h, and a program lies in RAM. Give assemble a base such as 0x80010000.`,
      );
    const program = programOfAssembly({ base, bytes, symbols: debugInfo.symbols });
    return { kind, name, program, debugInfo } as ItemOf<Kind>;
  }

  const expansion = expansionSettings(options);
  const blankFlash = cartBoard(expansion.cartType).holds === "flash" ? blankCart() : null;
  const setup = {
    bios: open("bios", options.bios),
    cart: open("cart", options.cart) ?? blankFlash,
    program: open("program", options.exe),
    disc: open("disc", options.disc),
    memoryCard: open("memoryCard", options.memoryCard),
    video: options.video ?? "ntsc",
    forceHooks: options.forceHooks ?? false,
    kernelTty: options.kernelTty ?? false,
    cartPart: partOf(options),
    expansion,
  };
  const misfit = checkCartFit(expansion, setup.cart?.image.length ?? 0);
  if (misfit) {
    const { cart } = options;
    const name = cart && (isAssembled(cart) ? cart.fileName : (cart[0].path ?? cart[0].name));
    throw new OptionError(name ? `${name}: ${misfit}` : misfit);
  }
  const port = { cart: setup.cart?.image ?? null, expansion };
  return {
    setup: { ...setup, devices: await loadDevices(options.devices ?? [], port, remarks) },
    discFiles: setup.disc?.files ?? [],
    symbols: symbols.length > 0 ? mergeSymbolFiles(symbols) : null,
    ...remarks,
  };
}

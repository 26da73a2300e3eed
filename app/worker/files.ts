import type { SetupChanges } from "../debug/setup.ts";
import { CompiledCode } from "../debug/source/compiled-code.ts";
import { type DeviceFile, withDevices } from "../formats/device-file.ts";
import { baseName } from "../formats/drop.ts";
import type { DwarfSections } from "../formats/dwarf/sections.ts";
import { MAX_FILE_BYTES, oversize } from "../formats/limits.ts";
import { openFiles } from "../formats/open-files.ts";
import {
  type InputFile,
  KIND_TITLES,
  type Opened,
  type OpenedItem,
  type OpenOptions,
} from "../formats/opened.ts";
import {
  cartBoard,
  checkCartFit,
  choosing,
  type ExpansionSettings,
  PLAIN_CART,
} from "../machine/expansion/settings.ts";
import { loadFiles } from "../script/load-files.ts";
import { filesOf } from "../script/user-definition.ts";
import { Group } from "./group.ts";

export interface OpenResult extends Omit<Opened, "items"> {
  /** A sentence for each thing that went into the machine. */
  opened: string[];
  /** A program or symbols came with debug information. */
  isCompiled: boolean;
  forPage: Extract<
    OpenedItem,
    { kind: "source" | "compiledSource" | "device" | "symbols" | "workspace" | "capture" }
  >[];
}

export async function readFiles(files: readonly File[]): Promise<InputFile[]> {
  const read = async (file: File): Promise<InputFile> => {
    const refusal = oversize("The file", file.size, MAX_FILE_BYTES);
    if (refusal) throw new RangeError(`${file.name}: ${refusal}`);
    const buffer = await file.arrayBuffer().catch(() => {
      throw new RangeError(`${file.name}: It cannot be read.`);
    });
    const folder = /^[^/]+(?=\/)/.exec(file.name)?.[0];
    return { name: file.name, bytes: new Uint8Array(buffer), folder };
  };
  return Promise.all(files.map(read));
}

function dwarfsOf(items: readonly OpenedItem[]): DwarfSections[] {
  return items.flatMap(
    (item) => (item.kind === "program" ? item.program.dwarf : item.kind === "symbols" && item.dwarf) || [],
  );
}

export class FilesApi extends Group {
  /** While there is an error or a question, nothing is opened. */
  async open(files: File[], options: OpenOptions): Promise<OpenResult> {
    const { items, ...remarks } = openFiles(await readFiles(files), options);
    const result: OpenResult = {
      ...remarks,
      opened: [],
      isCompiled: dwarfsOf(items).length > 0,
      forPage: [],
    };
    if (remarks.errors.length > 0 || remarks.questions.length > 0) return result;
    const changes: SetupChanges = {};
    const devices: DeviceFile[] = [];
    let { discFiles } = this.session;
    for (const item of this.withCompiledAssembly(items)) {
      const { name } = item;
      if (item.kind !== "workspace") result.opened.push(`Opened ${name} as ${KIND_TITLES[item.kind]}.`);
      if (
        item.kind === "source" ||
        item.kind === "compiledSource" ||
        item.kind === "symbols" ||
        item.kind === "workspace" ||
        item.kind === "capture"
      ) {
        result.forPage.push(item);
      } else if (item.kind === "device") {
        devices.push({ name, source: item.text });
        result.forPage.push(item);
      } else if (item.kind === "program") {
        changes.program = { name, program: item.program };
      } else if (item.kind === "disc") {
        changes.disc = { name, disc: item.disc };
        discFiles = { name, files: item.files.map((file) => new File([file.bytes as BlobPart], file.name)) };
      } else {
        changes[item.kind] = { name, image: item.image };
        if (item.kind === "cart") changes.expansion = this.boardFor(item, result.notes);
      }
    }
    if (devices.length > 0)
      changes.devices = await loadFiles(withDevices(filesOf(this.debug.setup.devices), devices));
    if (Object.keys(changes).length > 0) {
      this.session.reset(changes, discFiles);
      this.session.run();
    }
    return result;
  }

  /** Assembly that comes with C, and that the program's debug information names, was not written for our assembler. */
  private withCompiledAssembly(items: readonly OpenedItem[]): readonly OpenedItem[] {
    if (!items.some(({ kind }) => kind === "compiledSource")) return items;
    const compiled = [...dwarfsOf(items).map(CompiledCode.of), ...this.debug.symbols.compiled];
    const names = new Set(compiled.flatMap(({ files }) => files.map(({ path }) => baseName(path))));
    return items.map((item) =>
      item.kind === "source" && names.has(baseName(item.name)) ? { ...item, kind: "compiledSource" } : item,
    );
  }

  /** The board stays as it is, unless the image is plainly for another or does not fit. */
  private boardFor(
    { name, image, suggestedType }: Extract<OpenedItem, { kind: "cart" }>,
    notes: string[],
  ): ExpansionSettings {
    const present = this.debug.setup.expansion;
    const boards = [suggestedType ?? present.cartType, PLAIN_CART].map((cartType) =>
      cartType === present.cartType ? present : { ...present, ...choosing("cartType", cartType) },
    );
    const board = boards.find((each) => checkCartFit(each, image.length) === null) ?? present;
    if (board !== present) notes.push(`${name}: The board is now: ${cartBoard(board.cartType).name}.`);
    return board;
  }
}

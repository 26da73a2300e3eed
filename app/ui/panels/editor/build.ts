import { type Remote, wrap } from "comlink";
import { create } from "zustand";
import type { Assembly } from "../../../asm/assemble.ts";
import { FIRMWARE_SOURCES } from "../../../firmware/sources.ts";
import { type DeviceFile, isDeviceName, withDevices } from "../../../formats/device-file.ts";
import { looksLikeExe, programOfAssembly, readExe } from "../../../formats/program.ts";
import { count } from "../../../machine/format.ts";
import { MAX_RAM_BYTES, physical } from "../../../machine/memory.ts";
import type { PortableChanges } from "../../../worker/portable-setup.ts";
import { dismissKey, messageOf, notify } from "../../kit/notices.ts";
import { showSource } from "../../state/focus.ts";
import { useIoMap } from "../../state/io-map.ts";
import { sameData } from "../../state/link/same-data.ts";
import { placeIn, pluggedDevices } from "../../state/own-devices.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { changeSetup, changeSetupAndShow } from "../../state/setup.ts";
import { useSources } from "../../state/sources.ts";
import type { assembleProject } from "./assembler-worker.ts";

const NOTICE = "build";
const BIOS_START = 0x1fc00000;

/** The last assembly of the user's project. */
export const useAssembly = create<{ assembly: Assembly | null }>(() => ({ assembly: null }));

/** In a worker of its own, since a large source would hold up typing. */
let assembler: Remote<typeof assembleProject> | null = null;

export function isBuiltIn(name: string | null): boolean {
  return name !== null && Object.hasOwn(FIRMWARE_SOURCES, name);
}

export async function assembleNow(): Promise<Assembly | null> {
  const { files, main } = useSources.getState();
  assembler ??= wrap<typeof assembleProject>(
    new Worker(new URL("./assembler-worker.ts", import.meta.url), { type: "module", name: "assembler" }),
  );
  const assembly =
    main !== null && Object.hasOwn(files, main)
      ? await assembler(files, main, useIoMap.getState().symbols)
      : null;
  useAssembly.setState({ assembly });
  return assembly;
}

export function imageName(main: string): string {
  return `${main.replace(/^.*\/|\.\w+$/g, "")}.rom`;
}

/** Without a PS-X EXE's header, the address decides: code in RAM is a program, and in the BIOS's place a BIOS. */
function insertion({ bytes, base, symbols, lines }: Assembly, main: string): PortableChanges {
  const debugInfo = { symbols, lines };
  const name = imageName(main);
  if (looksLikeExe(bytes))
    return { program: { name: main, program: readExe(bytes, { notes: [], warnings: [] }), debugInfo } };
  if (physical(base) >= BIOS_START) return { bios: { name, image: bytes, debugInfo } };
  if (physical(base) >= MAX_RAM_BYTES) return { cart: { name, image: bytes, debugInfo }, program: null };
  return { program: { name: main, program: programOfAssembly({ base, bytes, symbols }), debugInfo } };
}

/** Null, after telling the user why, if there is no image. */
export async function buildImage(): Promise<{ assembly: Assembly; main: string } | null> {
  const assembly = await assembleNow();
  const { main } = useSources.getState();
  const errors = assembly?.diagnostics.filter(({ severity }) => severity === "error") ?? [];
  if (!assembly || main === null) {
    showPanel("editor");
    notify({
      kind: "info",
      key: NOTICE,
      text: "There is nothing to build yet. Start from a template, or drop a source file.",
    });
  } else if (errors.length > 0) {
    const [{ file, line, message }] = errors;
    showSource(file, line);
    notify({
      kind: "error",
      key: NOTICE,
      text: `Not built: ${count(errors.length, "error")}.`,
      details: [`${file}:${line}: ${message}`],
    });
  } else if (assembly.bytes.length === 0) {
    notify({ kind: "error", key: NOTICE, text: `Not built: ${main} holds no code or data.` });
  } else {
    dismissKey(NOTICE);
    return { assembly, main };
  }
  return null;
}

/** The editor's text of each device that is plugged in, and of the one that is open. */
function devicesToPlug(): DeviceFile[] {
  const { files, open } = useSources.getState();
  const names = [...pluggedDevices().map(({ name }) => name), ...(open && isDeviceName(open) ? [open] : [])];
  return names.flatMap((name) => (typeof files[name] === "string" ? { name, source: files[name] } : []));
}

export async function buildAndRun(): Promise<void> {
  const own = devicesToPlug();
  const devices = withDevices(pluggedDevices(), own);
  const hasOnlyDevices = own.length > 0 && useSources.getState().main === null;
  // They go in first, since the source may use the names of their registers.
  if ((hasOnlyDevices || !sameData(devices, pluggedDevices())) && !(await plugIn(devices))) return;
  const built = hasOnlyDevices ? null : await buildImage();
  if (built) await changeSetup(insertion(built.assembly, built.main));
}

/** A device that is refused is shown at its line, as a source's error is. */
async function plugIn(devices: DeviceFile[]): Promise<boolean> {
  try {
    await changeSetupAndShow({ devices });
    dismissKey(NOTICE);
    return true;
  } catch (error) {
    const cause = messageOf(error);
    const place = placeIn(cause, devices);
    if (place) showSource(place.name, place.line);
    notify({ kind: "error", key: NOTICE, text: "Not plugged in.", details: [cause] });
    return false;
  }
}

import { type FormEvent, type ReactNode, useId, useState } from "react";
import { LIMITS } from "../../../asm/limits.ts";
import { padImage, symbolFile } from "../../../asm/output.ts";
import { EXAMPLES, exampleOf } from "../../../firmware/examples.ts";
import { FIRMWARE_SOURCES } from "../../../firmware/sources.ts";
import { type DeviceFile, isDeviceName } from "../../../formats/device-file.ts";
import { formatSize } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { download } from "../../kit/download.ts";
import type { MenuItem } from "../../kit/menu-items.ts";
import { notify } from "../../kit/notices.ts";
import { useBreakpoints } from "../../state/breakpoints.ts";
import { isPlugged, plugDevice, pluggedDevices, unplugDevice } from "../../state/own-devices.ts";
import { freeName, putSource, useSources } from "../../state/sources.ts";
import { remember } from "../../state/undo.ts";
import { pickFile } from "../../widgets/pick-file.ts";
import { buildImage, imageName, isBuiltIn } from "./build.ts";
import { DEVICE_TEMPLATE } from "./device-template.ts";
import { addFile, includesOf } from "./import-sources.ts";

const CHIP_SIZES = [128, 256, 512].map((kib) => kib * 1024);
export const TEMPLATES = EXAMPLES.filter(({ id }) => id.endsWith("-boot"));

export const DEVICE_DESCRIPTION = "Hardware of your own on the port, in TypeScript.";

function lastName(path: string): string {
  return path.replace(/^.*\//, "");
}

function addDevice(wanted: string, source: string): DeviceFile {
  const name = freeName(wanted);
  putSource(name, source);
  useSources.setState({ open: name });
  return { name, source };
}

/** It is plugged in at once, unless it might be in the way of one that is there. */
export function newDevice(): void {
  const file = addDevice("device.ts", DEVICE_TEMPLATE);
  if (pluggedDevices().length === 0) void plugDevice(file);
}

/** Makes a built-in source the user's own, with all that it includes and the device that goes with it. */
export function copyToOwn(builtIn: string, wanted?: string): void {
  const { fileName = builtIn, device } = exampleOf(builtIn) ?? {};
  copyCart(fileName, wanted ?? lastName(fileName));
  if (!device) return;
  const { main } = useSources.getState();
  void plugDevice(addDevice(lastName(device), FIRMWARE_SOURCES[device]), device);
  if (builtIn !== device) useSources.setState({ open: main });
}

function copyCart(builtIn: string, wanted: string): void {
  const needed = new Set([builtIn]);
  for (const name of needed) for (const included of includesOf(FIRMWARE_SOURCES, name)) needed.add(included);
  const main = freeName(wanted);
  for (const name of needed) {
    if (name === builtIn) putSource(main, FIRMWARE_SOURCES[name]);
    else addFile(lastName(name), FIRMWARE_SOURCES[name]);
  }
  useSources.setState({ main, open: main });
}

function remove(name: string): void {
  useSources.setState(({ files: { [name]: _gone, ...files }, main, open }) => {
    const texts = Object.keys(files).filter((each) => typeof files[each] === "string");
    const other = texts.find((each) => !isDeviceName(each)) ?? null;
    return {
      files,
      main: main === name ? other : main,
      open: open === name ? (other ?? texts[0] ?? null) : open,
    };
  });
}

function rename(from: string, to: string): void {
  const { files, main } = useSources.getState();
  putSource(to, files[from]);
  useSources.setState({ open: to, main: main === from && !isDeviceName(to) ? to : main });
  remove(from);
  const plugged = pluggedDevices().find(({ name }) => name === from);
  if (plugged && isDeviceName(to)) void plugDevice({ ...plugged, name: to }, from);
  useBreakpoints.setState(({ breakpoints }) => ({
    breakpoints: breakpoints.map((each) =>
      each.trigger.kind === "line" && each.trigger.file === from
        ? { ...each, trigger: { ...each.trigger, file: to } }
        : each,
    ),
  }));
}

function NameDialog({
  title,
  first,
  onName,
}: {
  title: string;
  first: string;
  onName(name: string): void;
}): ReactNode {
  const [typed, setTyped] = useState(first);
  const form = useId();
  const name = typed.trim();
  const isTaken = Object.hasOwn(useSources.getState().files, name) || isBuiltIn(name);
  const submit = (event: FormEvent): void => {
    event.preventDefault();
    closeDialog();
    onName(name);
  };
  const actions = (
    <Button variant="primary" type="submit" form={form} disabled={isTaken || name === ""}>
      {title}
    </Button>
  );
  return (
    <Dialog title={title} onClose={closeDialog} actions={actions}>
      <form id={form} className="stack" onSubmit={submit}>
        <input
          className="mono"
          aria-label="File name"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        {isTaken && name !== first && <p className="error">There is a file of that name.</p>}
      </form>
    </Dialog>
  );
}

export function newItems(): MenuItem[] {
  const create = (name: string): void => {
    putSource(name, "");
    useSources.setState(({ main }) => ({ open: name, main: isDeviceName(name) ? main : (main ?? name) }));
  };
  const addBinary = async (): Promise<void> => {
    const { name, bytes } = await pickFile(LIMITS.imageSize);
    const added = addFile(name, bytes);
    notify({ kind: "info", text: `Added ${added.name}. Use it with .incbin.`, details: added.remarks });
  };
  return [
    ...TEMPLATES.map(({ title, description, fileName }) => ({
      label: title,
      description,
      run: () => copyToOwn(fileName, "cart.s"),
    })),
    { label: "Device", description: DEVICE_DESCRIPTION, run: newDevice },
    "separator",
    {
      label: "Empty file…",
      run: () => openDialog(<NameDialog title="Create" first={freeName("file.s")} onName={create} />),
    },
    { label: "Binary file, for .incbin…", run: addBinary },
  ];
}

export function fileItems(name: string): MenuItem[] {
  const { files, main } = useSources.getState();
  const contents = files[name];
  const discard = (): void => {
    remember("Deleted", { [`source:${name}`]: contents, editor: { main, open: name } });
    remove(name);
  };
  const plugging = {
    label: "Plugged in",
    checked: isPlugged(name),
    run: () => void (isPlugged(name) ? unplugDevice(name) : plugDevice({ name, source: `${contents}` })),
  };
  const building = {
    label: "Build from this file",
    checked: main === name,
    disabled: typeof contents !== "string",
    run: () => useSources.setState({ main: name }),
  };
  return [
    isDeviceName(name) ? plugging : building,
    {
      label: "Rename…",
      run: () => openDialog(<NameDialog title="Rename" first={name} onName={(to) => rename(name, to)} />),
    },
    { label: "Download this file", run: () => download(name, contents as BlobPart) },
    { label: "Delete", run: discard },
  ];
}

export function downloadItems(): MenuItem[] {
  const saveImage = async (size?: number): Promise<void> => {
    const built = await buildImage();
    if (!built) return;
    const { bytes } = built.assembly;
    if (size && bytes.length > size)
      throw new RangeError(
        `The image is ${formatSize(bytes.length)}, which is more than ${formatSize(size)}.`,
      );
    download(imageName(built.main), padImage(bytes, size ?? bytes.length));
  };
  const saveSymbols = async (): Promise<void> => {
    const built = await buildImage();
    if (built) download(imageName(built.main).replace(/rom$/, "sym"), symbolFile(built.assembly));
  };
  return [
    { label: "The ROM", run: () => saveImage() },
    ...CHIP_SIZES.map((size) => ({
      label: `The ROM, padded to ${formatSize(size)}`,
      run: () => saveImage(size),
    })),
    { label: "Its symbols", run: saveSymbols },
  ];
}

import { showSource } from "../../state/focus.ts";
import { showLayout } from "../../state/layouts.ts";
import { freeName, putSource, type SourceContents, useSources } from "../../state/sources.ts";
import { isBuiltIn } from "./build.ts";
import { findIncluded } from "./project.ts";

const INCLUDE = /^\s*\.(?:include|loadtable|table)\s+"([^"]+)"/gim;

/** The names in `files` that a text includes. */
export function includesOf(files: Readonly<Record<string, SourceContents>>, name: string): string[] {
  const text = files[name];
  return typeof text === "string"
    ? [...text.matchAll(INCLUDE)].flatMap(([, written]) => findIncluded(files, written, name) ?? [])
    : [];
}

/** A file of the same name with other contents is kept under another name, and the remark says so. */
export function addFile(wanted: string, contents: SourceContents): { name: string; remarks: string[] } {
  const name = isBuiltIn(wanted) ? `my-${wanted}` : wanted;
  const { files } = useSources.getState();
  const remarks: string[] = [];
  if (Object.hasOwn(files, name) && files[name] !== contents) {
    const aside = freeName(name.replace(/(\.\w+)?$/, "-before$1"));
    putSource(aside, files[name]);
    remarks.push(`The ${name} that was in the editor is kept as ${aside}.`);
  }
  putSource(name, contents);
  return { name, remarks };
}

/** Puts dropped sources in the editor. The one that nothing includes is built from then on. */
export function importSources(
  sources: readonly { name: string; text: string; data?: Uint8Array }[],
): string[] {
  const added = sources.map(({ name, text, data }) => addFile(name, data ?? text));
  const { files } = useSources.getState();
  const included = new Set(Object.keys(files).flatMap((name) => includesOf(files, name)));
  const roots = added
    .map(({ name }) => name)
    .filter((name) => !included.has(name) && typeof files[name] === "string");
  const main = roots.find((name) => !/\.(inc|h|i)$/i.test(name)) ?? useSources.getState().main ?? roots[0];
  useSources.setState({ main: main ?? added[0].name });
  showLayout("Code");
  showSource(roots[0] ?? added[0].name, 1);
  return [...added.flatMap(({ remarks }) => remarks), "Ctrl+Enter assembles it, inserts it and resets."];
}

/** Puts the files of dropped devices, which are already plugged in, in the editor. */
export function importDevices(devices: readonly { name: string; text: string }[]): string[] {
  return devices.flatMap(({ name, text }) => addFile(name, text).remarks);
}

import { create } from "zustand";

/** Text, or bytes for `.incbin`. */
export type SourceContents = string | Uint8Array;

export interface Sources {
  /** The user's own files, by name. */
  files: Readonly<Record<string, SourceContents>>;
  /** The one that a build starts from. */
  main: string | null;
  /** The one in the editor. It may be one of the built-in firmware's. */
  open: string | null;
}

export const useSources = create<Sources>(() => ({ files: {}, main: null, open: null }));

export function putSource(name: string, contents: SourceContents): void {
  useSources.setState(({ files }) => ({ files: { ...files, [name]: contents } }));
}

/** "cart.s", or if that is taken "cart-2.s". */
export function freeName(wanted: string, taken: object = useSources.getState().files): string {
  const [, stem, extension] = /^(.*?)(\.\w+)?$/s.exec(wanted) as (string | undefined)[];
  let name = wanted;
  for (let number = 2; Object.hasOwn(taken, name); number++) name = `${stem}-${number}${extension ?? ""}`;
  return name;
}

import { isWantedFromFolder } from "../../../formats/folder.ts";
import { grouped } from "../../widgets/units.ts";

const MAX_ENTRIES_SEEN = 50_000;
const MAX_FILES_TAKEN = 2000;

/** A file from a folder goes by its path, which the worker knows by the slash in it. */
function underPath(file: File, path: string): File {
  return new File([file], path);
}

function checked(files: File[], folder: string): File[] {
  if (files.length === 0)
    throw new RangeError(`${folder} holds no C, assembly or ELF files. Drop any others by themselves.`);
  if (files.length > MAX_FILES_TAKEN)
    throw new RangeError(
      `${folder} holds more than ${grouped(MAX_FILES_TAKEN)} sources. Open a folder inside it.`,
    );
  return files;
}

/** The sources and ELF files among those of a folder that was picked. */
export function takePicked(files: readonly File[]): File[] {
  const wanted = files.filter(({ webkitRelativePath }) => isWantedFromFolder(webkitRelativePath));
  const folder = files.at(0)?.webkitRelativePath.split("/")[0] ?? "The folder";
  return checked(
    wanted.map((file) => underPath(file, file.webkitRelativePath)),
    folder,
  );
}

/** The same, of a folder that was dropped. */
export async function takeDropped(folder: FileSystemDirectoryEntry): Promise<File[]> {
  const files: File[] = [];
  const entries: FileSystemEntry[] = [folder];
  for (const entry of entries) {
    const path = entry.fullPath.slice(1);
    if (entries.length > MAX_ENTRIES_SEEN)
      throw new RangeError(`${folder.name} is too large to search. Open a folder inside it.`);
    if (entry.isFile && isWantedFromFolder(path)) {
      files.push(
        underPath(
          await new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject)),
          path,
        ),
      );
    } else if (entry.isDirectory && isWantedFromFolder(`${path}/any.c`)) {
      const reader = (entry as FileSystemDirectoryEntry).createReader();
      const more = (): Promise<FileSystemEntry[]> =>
        new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      for (let batch = await more(); batch.length > 0; batch = await more()) entries.push(...batch);
    }
  }
  return checked(files, folder.name);
}

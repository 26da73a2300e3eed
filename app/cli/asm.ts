import { readFileSync, statSync } from "node:fs";
import { dirname, isAbsolute, join, normalize, win32 } from "node:path";
import type { ReadFile } from "../asm/files.ts";
import { LIMITS } from "../asm/limits.ts";
import { padImage, symbolFile } from "../asm/output.ts";
import { MAX_SOURCE_BYTES, oversize } from "../formats/limits.ts";
import { decodeText } from "../formats/text.ts";
import { type Assembled, AssemblyError, assemble } from "../index.ts";
import { count, formatSize } from "../machine/format.ts";
import type { AsmOptions } from "./asm-options.ts";
import { readInputFile } from "./files.ts";
import { saveFiles } from "./output-file.ts";
import { checkOutputs, isStream } from "./output-paths.ts";
import { Refusal } from "./refusal.ts";
import { tell } from "./streams.ts";

const REFUSED = 2;

interface FileToWrite {
  path: string;
  role: string;
  contents: string | Uint8Array;
}

/** `pioscope asm`. Prints a line on stderr for each error and warning, and returns the exit status. */
export async function asm(source: string, options: AsmOptions): Promise<number> {
  const { symbols, base, include = [], define, dialect } = options;
  const bytes = await readInputFile(source);
  const tooLarge = oversize("The source", bytes.length, MAX_SOURCE_BYTES);
  if (tooLarge) throw new Refusal(`${source}: ${tooLarge}`);

  const disk = new Disk(source, include);
  const assembly = await assemble(disk.decode(source, bytes), {
    base,
    fileName: source,
    readFile: disk.read,
    define,
    equ: replacements(options),
    dialect,
  }).catch((error) => {
    if (!(error instanceof AssemblyError)) throw error;
    tell(...error.lines);
    return null;
  });
  if (!assembly) return REFUSED;
  tell(...assembly.warnings);

  const outputs = filesOf(assembly, source, options);
  if (symbols !== undefined)
    outputs.push({ path: symbols, role: "--symbols", contents: symbolFile(assembly.debugInfo) });
  checkOutputs(
    outputs,
    disk.inputs.map((path) => ({ path, role: "part of the source" })),
  );
  saveFiles(...outputs.map(({ path, contents }) => [path, contents] as const));
  tell(...disk.notes);
  return 0;
}

function replacements({ equ, strequ = {} }: AsmOptions): Record<string, string> {
  const quoted = Object.entries(strequ).map(([name, text]) => [name, `"${text.replace(/["\\]/g, "\\$&")}"`]);
  return { ...equ, ...Object.fromEntries(quoted) };
}

/**
 * The image, and beside it each file of an armips source that makes several. Those lose their folders, so that a
 * source cannot write wherever it likes. An `--output` with one of their names is that file.
 */
function filesOf(assembly: Assembled, source: string, options: AsmOptions): FileToWrite[] {
  const { output } = options;
  const several = assembly.outputs.length > 1 && !isStream(output) ? assembly.outputs : [];
  const files = several.map(({ name, bytes }) => ({
    path: join(dirname(output), win32.basename(name)),
    role: `the source's "${name}"`,
    contents: bytes,
  }));
  const named = files.find(({ path }) => path === normalize(output));
  const image = imageOf(named?.contents ?? assembly.image, source, options);
  return [{ path: output, role: "--output", contents: image }, ...files.filter((file) => file !== named)];
}

function imageOf(bytes: Uint8Array, source: string, { pad, fill }: AsmOptions): Uint8Array {
  if (bytes.length === 0) throw new Refusal(`${source}: It holds no code or data, so there is no image.`);
  if (pad !== undefined && bytes.length > pad) {
    const excess = count(bytes.length - pad, "byte");
    throw new Refusal(`${source}: The image is ${excess} larger than the ${formatSize(pad)} of --pad.`);
  }
  return padImage(bytes, pad ?? bytes.length, fill);
}

/** Finds included files, and remembers what was read and converted. */
class Disk {
  readonly inputs: string[];
  private readonly converted = new Map<string, Set<string>>();
  private readonly folders: string[];

  constructor(source: string, folders: readonly string[]) {
    this.inputs = [source];
    this.folders = [...folders, dirname(source), "."];
  }

  readonly read: ReadFile = (written, from, as) => {
    const name = written.replace(/\\+/g, "/");
    const places = isAbsolute(name) ? [name] : [dirname(from), ...this.folders].map((at) => join(at, name));
    for (const path of places) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) continue;
      if (!stats.isFile()) throw new Error("it is not a regular file");
      const limit = as === "text" ? MAX_SOURCE_BYTES : LIMITS.imageSize;
      if (stats.size > limit) throw new Error(`it is larger than the limit of ${formatSize(limit)}`);
      this.inputs.push(path);
      const bytes = readFileSync(path);
      return { path, contents: as === "text" ? this.decode(path, bytes) : bytes };
    }
    return undefined;
  };

  decode(path: string, bytes: Uint8Array): string {
    const { text, note } = decodeText(bytes);
    if (note) this.converted.set(note, (this.converted.get(note) ?? new Set<string>()).add(path));
    return text;
  }

  /** A project from Windows has the same note for every file, so each is given once. */
  get notes(): string[] {
    return Array.from(this.converted, ([note, [first, ...others]]) => {
      const also = others.length > 0 ? ` and ${count(others.length, "other file")}` : "";
      return `${first}${also}: note: ${note}`;
    });
  }
}

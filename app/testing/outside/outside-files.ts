/** Finds other people's programs in the folder that PIOSCOPE_OUTSIDE names. None of them is part of the project. */
import { readdirSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { TestContext } from "vitest";
import type { NamedImage } from "../../debug/setup.ts";
import { readExe } from "../../formats/program.ts";

export class OutsideFiles {
  private readonly paths: string[];

  /** Throws if a folder is named and cannot be read: a mistyped name must not pass as a run that skipped all. */
  constructor(private readonly folder: string | undefined) {
    const entries = folder ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
    this.paths = entries.sort().map((entry) => join(folder as string, entry));
  }

  /** By name in any letter case, at any depth. `beside` names another file that must share its folder. */
  read(context: Pick<TestContext, "skip">, name: string, beside?: string): NamedImage {
    return { name, image: new Uint8Array(readFileSync(this.path(context, name, beside))) };
  }

  path({ skip }: Pick<TestContext, "skip">, name: string, beside?: string): string {
    const folders = beside === undefined ? null : this.named(beside).map(dirname);
    const path = this.named(name).find(
      (candidate) => statSync(candidate).isFile() && (folders?.includes(dirname(candidate)) ?? true),
    );
    if (path) return path;
    const wanted = beside === undefined ? name : `${name} beside ${beside}`;
    return skip(this.folder ? `no ${wanted} under ${this.folder}` : `needs ${wanted}: set PIOSCOPE_OUTSIDE`);
  }

  /** The files in a folder of this name, at any depth, whose names match. Each goes by its path in the folder. */
  within({ skip }: Pick<TestContext, "skip">, name: string, wanted: RegExp): Map<string, Buffer> {
    const [root] = this.named(name);
    if (!root) skip(this.folder ? `no ${name} under ${this.folder}` : `needs ${name}: set PIOSCOPE_OUTSIDE`);
    const paths = this.paths.filter((path) => path.startsWith(root + sep) && wanted.test(path));
    return new Map(paths.map((path) => [relative(root, path), readFileSync(path)]));
  }

  program(context: Pick<TestContext, "skip">, name: string) {
    return { name, program: readExe(this.read(context, name).image, { notes: [], warnings: [] }) };
  }

  private named(name: string): string[] {
    return this.paths.filter((path) => basename(path).toLowerCase() === name.toLowerCase());
  }
}

export const outside = new OutsideFiles(process.env.PIOSCOPE_OUTSIDE);

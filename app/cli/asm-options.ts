import { type Command, InvalidArgumentError } from "commander";
import { DIALECTS, type Dialect } from "../asm/assembly.ts";
import { LIMITS } from "../asm/limits.ts";
import { wholeNumber } from "../formats/numbers.ts";
import { findFlashPart } from "../machine/expansion/cart/flash-parts.ts";
import { byte, integer, word } from "./arguments.ts";

export interface AsmOptions {
  output: string;
  base?: number;
  symbols?: string;
  pad?: number;
  fill?: number;
  include?: string[];
  define?: Record<string, number>;
  equ?: Record<string, string>;
  strequ?: Record<string, string>;
  dialect?: Dialect;
}

const UNITS: Readonly<Record<string, number>> = { k: 2 ** 10, m: 2 ** 20 };

function size(text: string): number {
  const [, digits = "", unit = ""] = /^(.+?)(?:([km])i?b?)?$/i.exec(text) ?? [];
  const amount = wholeNumber(digits);
  const bytes = amount === null ? findFlashPart(text)?.bytes : amount * (UNITS[unit.toLowerCase()] ?? 1);
  if (bytes === undefined)
    throw new InvalidArgumentError("Give bytes, a size such as 128K, or a flash part such as SST29EE020.");
  return integer(1, LIMITS.imageSize)(`${bytes}`);
}

function definition(text: string, earlier: AsmOptions["define"]): AsmOptions["define"] {
  const [, name, value = "1"] = /^([A-Za-z_.$][\w.$]*)(?:=(.*))?$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give NAME or NAME=NUMBER.");
  return { ...earlier, [name]: word(value) };
}

function replacement(text: string, earlier: AsmOptions["equ"]): AsmOptions["equ"] {
  const [, name, value] = /^([A-Za-z_.][\w.]*)=(.*)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Give NAME=TEXT.");
  return { ...earlier, [name]: value };
}

function dialect(text: string): Dialect {
  const found = DIALECTS.find((name) => name === text.toLowerCase());
  if (!found) throw new InvalidArgumentError(`Give ${DIALECTS.join(" or ")}.`);
  return found;
}

function folder(path: string, earlier: readonly string[] = []): string[] {
  return [...earlier, path];
}

export function addAsmOptions(command: Command): Command {
  return command
    .argument("<source>")
    .requiredOption("-o, --output <file>", "the image to write")
    .option("--base <address>", "the first byte's address (default: the source's .org, or 0x1F000000)", word)
    .option("--symbols <file>", "also write the labels, as a .sym file")
    .option("--pad <size>", "fill the image up to a size: bytes, 128K, or a flash part's name", size)
    .option("--fill <byte>", "what --pad fills with (default: 0xFF)", byte)
    .option("-I, --include <folder>", "repeatable; look here too for included files", folder)
    .option(
      "-D, --define <name[=number]>",
      "repeatable; define a constant, as 1 if no number is given",
      definition,
    )
    .option("--equ <name=text>", "repeatable; for armips source, as `name equ text`", replacement)
    .option("--strequ <name=text>", 'repeatable; for armips source, as `name equ "text"`', replacement)
    .option("--dialect <name>", "gnu or armips (default: what the source's directives show)", dialect);
}

import { type Command, InvalidArgumentError, Option } from "commander";
import { wholeNumber } from "../../formats/numbers.ts";
import type { DumpRange, Press } from "../../index.ts";
import type { PartOptions } from "../../machine/bus/part-options.ts";
import { INPUT_CHANNELS } from "../../machine/channels.ts";
import { PAD_BUTTONS, type PadButton } from "../../machine/chips/pad.ts";
import type { VideoStandard } from "../../machine/chips/video-timing.ts";
import type { ExpansionOptions } from "../../machine/expansion/options.ts";
import type { InputChannel } from "../../machine/probe.ts";
import { choice, escapedBytes, integer, word } from "../arguments.ts";
import { type Wiring, wiring } from "../cable/options.ts";
import { addPartOptions } from "../part-options.ts";
import { addSettingOptions } from "./setting-options.ts";
import { addTraceOptions, type TraceOptions } from "./trace-options.ts";

export interface RunOptions extends ExpansionOptions, TraceOptions, PartOptions {
  bios?: string;
  cart?: string;
  device?: string[];
  exe?: string;
  symbols?: string[];
  disc?: string;
  memoryCard?: string;
  video?: VideoStandard;
  forceHooks?: boolean;
  kernelTty?: boolean;
  input?: Uint8Array;
  inputChannel?: InputChannel;
  press?: Press[];
  serial?: Wiring[];
  speed?: number;
  cycles?: number;
  until?: Uint8Array;
  dump?: DumpRange[];
  screenshot?: string;
  saveCart?: string;
  profile?: string;
  coverage?: string;
  gdb?: number;
  json?: boolean;
}

const MAX_DUMP_BYTES = 0x1000000;

function dumpRange(text: string, earlier: DumpRange[] = []): DumpRange[] {
  const parts = text.split(":");
  if (parts.length !== 2) throw new InvalidArgumentError("Write it as ADDR:LENGTH, such as 0x80010000:16.");
  const range = { address: word(parts[0]), length: integer(0, MAX_DUMP_BYTES)(parts[1]) };
  if (range.address + range.length > 2 ** 32) throw new InvalidArgumentError("It runs past 0xFFFFFFFF.");
  return [...earlier, range];
}

function press(text: string, earlier: Press[] = []): Press[] {
  const [, name, cycle, length] = /^([^@]+)@([^:]+)(?::(.+))?$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write it as BUTTON@CYCLE[:CYCLES], such as start@50000000.");
  const button = name.toLowerCase() as PadButton;
  if (!Object.hasOwn(PAD_BUTTONS, button))
    throw new InvalidArgumentError(`The buttons are ${Object.keys(PAD_BUTTONS).join(", ")}.`);
  const cycles = length === undefined ? undefined : integer(1, Number.MAX_SAFE_INTEGER)(length);
  return [...earlier, { button, cycle: integer(0, Number.MAX_SAFE_INTEGER)(cycle), cycles }];
}

function speed(text: string): number {
  const value = /^\d*\.\d+$/.test(text) ? Number(text) : wholeNumber(text);
  if (value === null || !Number.isFinite(value))
    throw new InvalidArgumentError("Give a number such as 1 or 0.5, or 0 for no limit.");
  return value;
}

function untilText(text: string): Uint8Array {
  if (text === "") throw new InvalidArgumentError("Give at least one character.");
  return escapedBytes(text);
}

export function addRunOptions(command: Command): Command {
  command
    .optionsGroup("What is plugged in:")
    .option("--bios <file>", "a BIOS image (default: the built-in BIOS)")
    .option("--cart <file>", "the image in EXP1")
    .option(
      "--device <file>",
      "a device of your own, as a .js or .ts module; repeatable",
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option("--exe <file>", "a PS-X EXE or ELF, started when the BIOS first reaches 80030000h")
    .option(
      "--symbols <file>",
      "an ELF, .sym or .map for code that came as a raw image; repeatable",
      (path, earlier: string[] = []) => [...earlier, path],
    )
    .option("--disc <file>", "an .iso, .bin or .cue")
    .option("--memory-card <file>", "the card in port 1; the file is not changed")
    .addOption(choice("--video <standard>", "the console's region, ntsc by default", ["ntsc", "pal"]));
  addSettingOptions(command.optionsGroup("The console and its devices:"))
    .optionsGroup("The run:")
    .option("--force-hooks", "enter the cart's hooks even if the BIOS does not")
    .option("--kernel-tty", "turn on the BIOS's own TTY driver through C(1Bh)")
    .option(
      "--input <text>",
      "typed into the console in place of stdin; knows \\r, \\n and \\xNN",
      escapedBytes,
    )
    .addOption(
      // A user's device may have a channel too, so the machine checks the name.
      new Option("--input-channel <channel>", "where to type; by default, the active one")
        .choices(INPUT_CHANNELS)
        .argParser(String),
    )
    .option(
      "--press <button@cycle[:cycles]>",
      "hold a button of pad 1, by default for 0.25 s; repeatable",
      press,
    )
    .option(
      "--serial <channel=port>",
      "a channel's raw bytes on 127.0.0.1; implies --speed 1 and --cycles 0; repeatable",
      wiring,
    )
    .option("--speed <n>", "run at this many times a console's speed (default: 0, unthrottled)", speed)
    .option(
      "--cycles <n>",
      "stop after this many CPU cycles; 0 for no limit (default: ten emulated seconds)",
      integer(0, Number.MAX_SAFE_INTEGER),
    )
    .option("--until <text>", "stop when any TTY channel has printed this", untilText)
    .addOption(
      new Option("--gdb <port>", "wait for GDB on 127.0.0.1, with no limit on cycles; 0 takes any free port")
        .argParser(integer(0, 65535))
        .conflicts("trace"),
    )
    .optionsGroup("At the stop:")
    .option("--dump <addr:length>", "read memory without side effects; repeatable", dumpRange)
    .option("--screenshot <file.png>", "save the displayed picture")
    .option("--save-cart <file>", "save what the cart holds, after any flashing")
    .option(
      "--profile <file.cpuprofile>",
      "save the cycles by call stack, for speedscope or Chrome's DevTools",
    )
    .option("--coverage <file.info>", "save which source lines ran and did not, as LCOV")
    .option("--json", "print only a JSON report");
  return addPartOptions(
    addTraceOptions(command),
    "The cart's part, to report EXP1 accesses too fast for it:",
  );
}

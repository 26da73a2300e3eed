import { type Command, InvalidArgumentError, Option } from "commander";
import type { DumpRange } from "../../index.ts";
import type { PartOptions } from "../../machine/bus/part-options.ts";
import type { VideoStandard } from "../../machine/chips/video-timing.ts";
import {
  BOARDS,
  type Board,
  CART_TYPES,
  type CartType,
  DUART_PACKAGES,
  type ExpansionSettings,
  REDUX_PORT_MODES,
  type ReduxPortMode,
} from "../../machine/expansion/settings.ts";
import type { InputChannel } from "../../machine/probe.ts";
import { byte, choice, escapedBytes, integer, word } from "../arguments.ts";
import { addPartOptions } from "../part-options.ts";
import { addTraceOptions, type TraceOptions } from "./trace-options.ts";

export interface RunOptions extends TraceOptions, PartOptions {
  bios?: string;
  cart?: string;
  cartType?: CartType;
  flash?: string;
  flashChips?: 1 | 2;
  cartSwitch?: "on" | "off";
  romWidth?: "8" | "16";
  exe?: string;
  disc?: string;
  memoryCard?: string;
  board?: Board;
  dip?: number;
  duart?: ExpansionSettings["duart"];
  video?: VideoStandard;
  reduxPorts?: ReduxPortMode;
  forceHooks?: boolean;
  kernelTty?: boolean;
  input?: Uint8Array;
  inputChannel?: InputChannel;
  cycles?: number;
  until?: Uint8Array;
  dump?: DumpRange[];
  screenshot?: string;
  saveCart?: string;
  gdb?: number;
  json?: boolean;
}

const INPUT_CHANNELS: readonly InputChannel[] = ["duartA", "duartB", "atcons", "sio1"];
const MAX_DUMP_BYTES = 0x1000000;

function dumpRange(text: string, earlier: DumpRange[] = []): DumpRange[] {
  const parts = text.split(":");
  if (parts.length !== 2) throw new InvalidArgumentError("Write it as ADDR:LENGTH, such as 0x80010000:16.");
  const range = { address: word(parts[0]), length: integer(0, MAX_DUMP_BYTES)(parts[1]) };
  if (range.address + range.length > 2 ** 32) throw new InvalidArgumentError("It runs past 0xFFFFFFFF.");
  return [...earlier, range];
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
    .addOption(
      choice("--cart-type <type>", "its board; the default, rom, is a plain mirrored ROM", CART_TYPES),
    )
    .option("--flash <chip>", "its flash part, such as SST29EE020")
    .option("--flash-chips <n>", "1 or 2 (default: as many as the image needs)", integer(1, 2))
    .addOption(choice("--cart-switch <position>", "its switch, on by default", ["on", "off"]))
    .addOption(choice("--rom-width <bits>", "a plain ROM's data width, 8 by default", ["8", "16"]))
    .option("--exe <file>", "a PS-X EXE or ELF, started when the BIOS first reaches 80030000h")
    .option("--disc <file>", "an .iso, .bin or .cue")
    .option("--memory-card <file>", "the card in port 1; the file is not changed")
    .addOption(choice("--board <board>", "the console, retail by default", BOARDS))
    .option("--dip <n>", "the DTL-H2000's DIP switch", byte)
    .addOption(choice("--duart <package>", "the SCN2681, 40-pin by default", DUART_PACKAGES))
    .addOption(choice("--video <standard>", "the console's region, ntsc by default", ["ntsc", "pal"]))
    .addOption(
      choice("--redux-ports <mode>", "by default they answer inside EXP2's window", REDUX_PORT_MODES),
    )
    .optionsGroup("The run:")
    .option("--force-hooks", "enter the cart's hooks even if the BIOS does not")
    .option("--kernel-tty", "turn on the BIOS's own TTY driver through C(1Bh)")
    .option(
      "--input <text>",
      "typed into the console in place of stdin; knows \\r, \\n and \\xNN",
      escapedBytes,
    )
    .addOption(
      choice("--input-channel <channel>", "where to type; by default, the active one", INPUT_CHANNELS),
    )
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
    .option("--json", "print only a JSON report");
  return addPartOptions(
    addTraceOptions(command),
    "The cart's part, to report EXP1 accesses too fast for it:",
  );
}

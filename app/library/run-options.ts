import type { Hold } from "../debug/pad-presses.ts";
import { machineWord, wholeNumber } from "../formats/numbers.ts";
import { PAD_BUTTONS, type PadButton } from "../machine/chips/pad.ts";
import { CPU_HZ } from "../machine/clock.ts";
import {
  amount,
  type Check,
  checkOptions,
  listOf,
  mustBe,
  OptionError,
  ofType,
  oneOf,
  textBytes,
  whole,
  word,
} from "./option-checks.ts";
import type { DumpRange, Press, RunOptions } from "./options.ts";

export const MAX_DUMP_BYTES = 0x1000000;
export const BUTTON_NAMES = Object.keys(PAD_BUTTONS) as PadButton[];
const USUAL_PRESS_CYCLES = CPU_HZ / 4;

/** `RunOptions`, each in one spelling. */
export interface CheckedRunOptions extends RunOptions {
  input?: Uint8Array;
  press?: Press[];
  until?: Uint8Array;
  dump?: DumpRange[];
}

export function checkRange(address: unknown, length: unknown, owner = ""): DumpRange {
  const range = {
    address: word(address, `${owner}address`),
    length: whole(0, MAX_DUMP_BYTES)(length, `${owner}length`),
  };
  if (range.address + range.length > 2 ** 32) throw new OptionError(`${owner}length runs past 0xFFFFFFFF.`);
  return range;
}

const dumpRange: Check<DumpRange> = (value, name) => {
  if (typeof value === "object" && value !== null) {
    const { address, length } = value as DumpRange;
    return checkRange(address, length, `${name}.`);
  }
  const [, address, length] = /^(.+):(.+)$/.exec(String(value)) ?? [];
  if (!address) throw mustBe(name, '{ address, length } or "ADDR:LENGTH"', value);
  return checkRange(machineWord(address) ?? address, wholeNumber(length) ?? length, `${name}.`);
};

const PRESS_CHECKS = { button: oneOf(BUTTON_NAMES), cycle: whole(0), cycles: whole(1) };

export const checkPress: Check<Press> = (value, name) => {
  if (typeof value === "object" && value !== null) {
    const press = checkOptions(name, value as Press, PRESS_CHECKS);
    return { ...press, button: PRESS_CHECKS.button(press.button, "button") };
  }
  const [, button, ...numbers] = /^([^@]+)@([^:]+)(?::(.+))?$/.exec(String(value)) ?? [];
  if (!button) throw mustBe(name, '{ button, cycle, cycles } or "BUTTON@CYCLE[:CYCLES]"', value);
  const [cycle, cycles] = numbers.map((text) => text && (wholeNumber(text) ?? text));
  return checkPress({ button, cycle, cycles }, name);
};

export function holdOf({ button, cycle, cycles = USUAL_PRESS_CYCLES }: Press, now: number): Hold {
  return { buttons: PAD_BUTTONS[button], from: cycle ?? now, to: (cycle ?? now) + cycles };
}

/** Those that `createMachine` takes too. */
export const SHARED_CHECKS: Readonly<Record<string, Check>> = {
  until: (value, name) => {
    const bytes = textBytes(value, name);
    if (bytes.length === 0) throw new OptionError(`${name} needs at least one character.`);
    return bytes;
  },
  cycles: whole(0),
  dump: listOf(dumpRange),
  speed: amount,
  input: textBytes,
  press: listOf(checkPress),
};

/** The options of `pioscope run` that name a file or a port of the host. */
export const HINTS: Readonly<Record<string, string>> = {
  trace: "Call recordTrace() on the machine.",
  screenshot: "Call picture() on the machine.",
  saveCart: "Call cartContents() on the machine.",
  serial: "Call connect() on the machine.",
  json: "run() gives the report.",
};

export function checkRunOptions(caller: string, options: RunOptions): CheckedRunOptions {
  const checks = {
    ...SHARED_CHECKS,
    signal: ofType("object"),
    onOutput: ofType("function"),
    keepText: ofType("boolean"),
    gdb: ofType("object"),
  };
  return checkOptions(caller, options, checks, HINTS) as CheckedRunOptions;
}

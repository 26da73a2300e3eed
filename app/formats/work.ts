/**
 * A user's work as a flat set of records, which is how both the browser's store and a workspace file hold it.
 * Released formats must stay readable: to change a record's shape, add a step in migrations/.
 */
import * as v from "valibot";
import { BUS_DEVICES } from "../machine/bus/control-registers.ts";
import { ACCESS_KINDS } from "../machine/bus/trace.ts";
import { isPossible } from "../machine/expansion/setting.ts";
import {
  DEFAULT_EXPANSION_SETTINGS,
  type ExpansionSettings,
  SETTINGS,
} from "../machine/expansion/settings.ts";
import { FormatError } from "./format-error.ts";
import { MAX_BIOS_BYTES, MAX_CART_BYTES } from "./limits.ts";
import { isTree, type Records, type Step } from "./migrations/step.ts";

export type { Records };

/** What could not be read or used, with as much of it as could be had. */
export interface BadPiece {
  key: string;
  /** A sentence. */
  cause: string;
  value: unknown;
}

const LAST_DATE = 8.64e15;

const [text, number, flag] = [v.string(), v.number(), v.boolean()];
const extent = v.pipe(number, v.minValue(0), v.maxValue(2 ** 32));
const bytes: v.GenericSchema<Uint8Array> = v.instance(Uint8Array);
const symbols = v.array(v.object({ name: text, address: number, size: v.optional(number) }));
const dwarf = v.object({ bytes: v.record(text, bytes), ehFrameAddress: number });

const debugInfo = v.optional(
  v.object({
    symbols: v.array(
      v.object({
        name: text,
        value: number,
        kind: v.picklist(["label", "constant"]),
        file: text,
        line: number,
      }),
    ),
    lines: v.array(v.object({ address: number, size: extent, file: text, line: number })),
  }),
);

const image = { name: text, image: bytes, debugInfo };
const bytesUpTo = (limit: number): v.GenericSchema<Uint8Array> => v.pipe(bytes, v.maxLength(limit));

const program = v.object({
  entry: number,
  gp: number,
  sp: v.nullable(number),
  segments: v.array(v.object({ address: number, bytes })),
  symbols,
  dwarf: v.optional(dwarf),
});

const filter = v.object({
  devices: v.optional(v.array(v.picklist(BUS_DEVICES))),
  kinds: v.optional(v.array(v.picklist(ACCESS_KINDS))),
  range: v.optional(v.object({ first: number, last: number })),
  value: v.optional(v.object({ bits: number, mask: number })),
});

const trigger = v.variant("kind", [
  v.object({ kind: v.literal("code"), at: text }),
  v.object({ kind: v.literal("line"), file: text, line: number }),
  v.object({
    kind: v.literal("watch"),
    at: text,
    length: extent,
    on: v.picklist(["write", "read", "access", "change"]),
  }),
  v.object({ kind: v.literal("post"), value: v.nullable(number) }),
  v.object({ kind: v.literal("tty"), text }),
  v.object({ kind: v.literal("exception"), code: v.nullable(number) }),
  v.object({ kind: v.literal("kernel"), call: text }),
  v.object({ kind: v.literal("bus"), filter }),
  v.object({ kind: v.picklist(["hook", "control", "problem", "new"]) }),
]);

const expansion = v.object(
  Object.fromEntries(
    Object.entries(SETTINGS).map(([key, setting]) => [key, v.custom((value) => isPossible(setting, value))]),
  ),
) as unknown as v.GenericSchema<ExpansionSettings>;

/** By key. A key of the form "source:cart.s" goes by the part before its colon. */
const SCHEMAS = {
  source: v.union([text, bytes]),
  compiledSource: text,
  breakpoint: v.object({
    id: text,
    trigger,
    enabled: flag,
    condition: v.optional(text),
    fromHit: v.optional(number),
    log: v.optional(text),
  }),
  bios: v.object({ ...image, image: bytesUpTo(MAX_BIOS_BYTES) }),
  cart: v.object({ ...image, image: bytesUpTo(MAX_CART_BYTES), original: v.optional(bytes) }),
  program: v.object({ name: text, program, debugInfo }),
  disc: v.object({ name: text, files: v.array(v.instance(File)) }),
  memoryCard: v.object(image),
  devices: v.array(v.object({ name: text, source: text })),
  machine: v.object({
    video: v.picklist(["ntsc", "pal"]),
    expansion,
    forceHooks: flag,
    kernelTty: flag,
    cartPart: v.nullable(v.record(text, number)),
  }),
  symbols: v.object({ name: text, symbols, dwarfs: v.optional(v.array(dwarf)) }),
  watches: v.array(text),
  editor: v.object({ main: v.nullable(text), open: v.nullable(text) }),
  preferences: v.object({
    theme: v.picklist(["system", "dark", "light"]),
    pace: v.picklist(["real-time", "unthrottled"]),
    lanes: v.optional(
      v.object({
        order: v.array(text),
        shown: v.record(text, v.boolean()),
        heights: v.record(text, v.pipe(v.number(), v.finite())),
        showsIdle: v.boolean(),
      }),
    ),
  }),
  layouts: v.object({
    current: v.picklist(["Boot", "Timing", "Code", "C"]),
    arranged: v.record(text, v.any()),
  }),
  // The rest are only in the browser's store.
  /** What one action replaced. Null stands for a record that was not there before it. */
  undo: v.object({
    verb: text,
    time: v.pipe(number, v.minValue(0), v.maxValue(LAST_DATE)),
    records: v.record(text, v.unknown()),
  }),
  /** The name of the `undo` that is on offer in a notice. */
  offer: text,
  /** A workspace file whose machine's state needs a BIOS or a disc that was not at hand. */
  waiting: v.object({ name: text, bytes }),
};

export type RecordKind = keyof typeof SCHEMAS;
export type RecordOf<Kind extends RecordKind> = v.InferOutput<(typeof SCHEMAS)[Kind]>;

export function isLocal(key: string): boolean {
  return ["undo", "offer", "waiting"].includes(kindOf(key));
}

export function kindOf(key: string): string {
  return key.split(":", 1)[0];
}

export const DEFAULT_MACHINE: RecordOf<"machine"> = {
  video: "ntsc",
  expansion: DEFAULT_EXPANSION_SETTINGS,
  forceHooks: false,
  kernelTty: false,
  cartPart: null,
};

/** A setting that is newer than the record takes its default. */
function withNewSettings(machine: unknown): unknown {
  if (!isTree(machine) || !isTree(machine.expansion)) return machine;
  return {
    ...DEFAULT_MACHINE,
    ...machine,
    expansion: { ...DEFAULT_EXPANSION_SETTINGS, ...machine.expansion },
  };
}

/** The record as this version has it, after these steps. Throws an error that names what is wrong with it. */
export function readRecord(key: string, stored: unknown, steps: readonly Step[] = []): unknown {
  const kind = kindOf(key);
  if (!Object.hasOwn(SCHEMAS, kind)) throw new FormatError("It is of no known kind.");
  const migrated = steps.reduce((value, step) => (step.record ? step.record(key, value) : value), stored);
  const value = kind === "machine" ? withNewSettings(migrated) : migrated;
  const { issues } = v.safeParse(SCHEMAS[kind as RecordKind], value, { abortEarly: true });
  if (issues) {
    const path = v.getDotPath(issues[0]);
    throw new FormatError(
      path ? `Its ${path} is missing or impossible.` : "It holds the wrong kind of data.",
    );
  }
  if (kind !== "undo") return value;
  const undo = value as RecordOf<"undo">;
  const held = Object.entries(undo.records).map(([name, old]) => [
    name,
    old === null ? old : readRecord(name, old, steps),
  ]);
  return { ...undo, records: Object.fromEntries(held) };
}

/** The records must be sound. */
export function recordOf<Kind extends RecordKind>(records: Records, kind: Kind): RecordOf<Kind> | null {
  return (records[kind] as RecordOf<Kind> | undefined) ?? null;
}

/** Those of a kind that has many, each with the name after its colon, in order of that name. */
export function recordsOf<Kind extends "source" | "compiledSource" | "breakpoint" | "undo">(
  records: Records,
  kind: Kind,
): [string, RecordOf<Kind>][] {
  const keys = Object.keys(records).filter((key) => kindOf(key) === kind);
  return keys.sort().map((key) => [key.slice(kind.length + 1), records[key] as RecordOf<Kind>]);
}

/** The records of what can be plugged in. With `machine` they make up a setup. */
export const PLUGGED_KINDS = ["bios", "cart", "program", "disc", "memoryCard", "devices"] as const;
export type PluggedKind = (typeof PLUGGED_KINDS)[number];

export function isOfSetup(key: string): boolean {
  return key === "machine" || PLUGGED_KINDS.includes(key as PluggedKind);
}

export type StoredSetup = RecordOf<"machine"> & { [Kind in PluggedKind]: RecordOf<Kind> | null };

/** Without a `machine` record, what is plugged in goes into a console with the default settings. */
export function setupOf(records: Records): StoredSetup {
  return {
    ...(recordOf(records, "machine") ?? DEFAULT_MACHINE),
    bios: recordOf(records, "bios"),
    cart: recordOf(records, "cart"),
    program: recordOf(records, "program"),
    disc: recordOf(records, "disc"),
    memoryCard: recordOf(records, "memoryCard"),
    devices: recordOf(records, "devices"),
  };
}

/** Null stands for an empty socket. */
export function setupRecords({
  bios,
  cart,
  program,
  disc,
  memoryCard,
  devices,
  ...machine
}: StoredSetup): Records {
  return { bios, cart, program, disc, memoryCard, devices, machine };
}

/** The setup, with an empty socket or the default settings in the place of each of these pieces. */
export function setupWithout(setup: StoredSetup, pieces: readonly BadPiece[]): StoredSetup {
  return setupOf({ ...setupRecords(setup), ...Object.fromEntries(pieces.map(({ key }) => [key, null])) });
}

export function withoutAbsent(records: Records): Records {
  return Object.fromEntries(
    Object.entries(records).filter(([, value]) => value !== null && value !== undefined),
  );
}

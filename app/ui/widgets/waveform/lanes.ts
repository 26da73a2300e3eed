import { BUS_DEVICE_INFO, BUS_DEVICES, type BusDeviceName } from "../../../machine/bus/control-registers.ts";
import { Activity } from "../../../machine/bus/trace.ts";
import { CONSOLE_PINS, type Pin } from "../../../machine/probe.ts";
import { type Capture, laneOf } from "../../state/capture/capture.ts";

/** A device on the system bus, one of the bus's lines, what `laneOf` gives for a pin, or a decoded row. */
export type LaneId = string;

export interface Lane {
  id: LaneId;
  title: string;
  /** A wire, a value on several, or words for what another lane carries. */
  kind: "line" | "bus" | "decoded";
  /** A token of tokens.css. */
  colour: string;
  /** Set for the lines that are asserted high. */
  restsLow?: boolean;
}

/** A lane as it is laid out. Its height is in CSS pixels. */
export type Row = Lane & { height: number };

function select(device: BusDeviceName, colour: string): Lane {
  const { title, chipSelect } = BUS_DEVICE_INFO[device];
  return { id: device, title: chipSelect ? `${chipSelect} ${title}` : `(${title})`, kind: "line", colour };
}

const CONSOLE_COLOURS: Readonly<Record<string, string>> = { dack5: "--cyan", irq10: "--red" };

function pinLane({ name, title, idle, isInput }: Pin): Lane {
  const id = laneOf(name);
  const colour = CONSOLE_COLOURS[id] ?? (isInput ? "--green" : "--blue");
  return { id, title, kind: "line", colour, restsLow: idle === 0 };
}

/** The row with the characters that a serial line carries. */
export function charactersOf(line: LaneId): LaneId {
  return `characters:${line}`;
}

/** Those that every machine has. */
export const LANES: readonly Lane[] = [
  { id: "clock", title: "CLK", kind: "line", colour: "--faint" },
  select("exp1", "--cyan"),
  select("exp2", "--cyan"),
  select("exp3", "--cyan"),
  select("bios", "--blue"),
  select("spu", "--blue"),
  select("cdrom", "--blue"),
  { id: "read", title: "/RD", kind: "line", colour: "--green" },
  { id: "write0", title: "/WR0", kind: "line", colour: "--orange" },
  { id: "write1", title: "/WR1", kind: "line", colour: "--orange" },
  { id: "address", title: "A23–0", kind: "bus", colour: "--muted" },
  { id: "data", title: "D15–0", kind: "bus", colour: "--yellow" },
  { id: "register", title: "register", kind: "decoded", colour: "--cyan" },
  { id: "flash", title: "flash", kind: "decoded", colour: "--orange" },
  { id: "phase", title: "phase", kind: "bus", colour: "--purple" },
  ...CONSOLE_PINS.map(pinLane),
  { id: "post", title: "POST", kind: "bus", colour: "--red" },
];

export function allLanes({ pins, serialLanes }: Capture): Lane[] {
  const own = pins.map(pinLane).filter(({ id }) => !LANES.some((lane) => lane.id === id));
  return [...LANES, ...own].flatMap((lane) =>
    serialLanes.has(lane.id)
      ? [lane, { ...lane, id: charactersOf(lane.id), title: `${lane.title} text`, kind: "decoded" }]
      : lane,
  );
}

/** Those of a register's accesses, for a diagram of one. */
export function accessLanes(device: BusDeviceName, write: boolean): Lane[] {
  const ids: LaneId[] = ["clock", device, write ? "write0" : "read", "address", "data", "phase"];
  return LANES.filter(({ id }) => ids.includes(id)).map((lane) =>
    lane.id === device ? { ...lane, title: "/CS" } : lane.id === "write0" ? { ...lane, title: "/WR" } : lane,
  );
}

/** The bits of `Trace.activity` of which an access must have one to move this lane. */
export function activityOf(id: LaneId): number {
  const device = BUS_DEVICES.indexOf(id as BusDeviceName);
  if (device >= 0) return 1 << device;
  const strobes = { read: Activity.read, write0: Activity.write, write1: Activity.wideWrite };
  return strobes[id as keyof typeof strobes] ?? Activity.read | Activity.write;
}

/** Leaves out the chip selects and lines that never move in this capture. */
export function busyLanes(capture: Capture, hasFlash = false): Lane[] {
  const { trace, lines } = capture;
  const seen = capture.activity(trace.first, trace.end);
  const hasMoved = (id: LaneId): boolean => lines[id]?.length > 0;
  const ofLines = ["post", ...capture.pins.map(({ name }) => laneOf(name))];
  return allLanes(capture).filter(({ id }) => {
    if (BUS_DEVICES.indexOf(id as BusDeviceName) > 0 || id === "write1") return seen & activityOf(id);
    if (id === "flash") return hasFlash;
    // A request that never came is worth seeing beside the acknowledge of a forced transfer, and the reverse.
    if (id === "dreq5" || id === "dack5") return hasMoved("dreq5") || hasMoved("dack5");
    return !ofLines.includes(id) || hasMoved(id);
  });
}

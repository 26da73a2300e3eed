import { BUS_DEVICE_INFO, BUS_DEVICES, type BusDeviceName } from "../../../machine/bus/control-registers.ts";
import { Activity } from "../../../machine/bus/trace.ts";
import { CONSOLE_PINS, type Pin } from "../../../machine/probe.ts";
import { type Capture, laneOf } from "../../state/capture/capture.ts";

/** A device on the system bus, one of the bus's lines, or what `laneOf` gives for a pin. */
export type LaneId = string;

export interface Lane {
  id: LaneId;
  title: string;
  /** A token of tokens.css. */
  colour: string;
  /** Set for the lines that are asserted high. */
  restsLow?: boolean;
}

function select(device: BusDeviceName, colour: string): Lane {
  const { title, chipSelect } = BUS_DEVICE_INFO[device];
  return { id: device, title: chipSelect ? `${chipSelect} ${title}` : `(${title})`, colour };
}

const CONSOLE_COLOURS: Readonly<Record<string, string>> = { dack5: "--cyan", irq10: "--red" };

function pinLane({ name, title, idle, isInput }: Pin): Lane {
  const id = laneOf(name);
  return { id, title, colour: CONSOLE_COLOURS[id] ?? (isInput ? "--green" : "--blue"), restsLow: idle === 0 };
}

/** Those that every machine has. */
export const LANES: readonly Lane[] = [
  { id: "clock", title: "CLK", colour: "--faint" },
  select("exp1", "--cyan"),
  select("exp2", "--cyan"),
  select("exp3", "--cyan"),
  select("bios", "--blue"),
  select("spu", "--blue"),
  select("cdrom", "--blue"),
  { id: "read", title: "/RD", colour: "--green" },
  { id: "write0", title: "/WR0", colour: "--orange" },
  { id: "write1", title: "/WR1", colour: "--orange" },
  { id: "address", title: "A23–0", colour: "--muted" },
  { id: "data", title: "D15–0", colour: "--yellow" },
  { id: "phase", title: "phase", colour: "--purple" },
  ...CONSOLE_PINS.map(pinLane),
  { id: "post", title: "POST", colour: "--red" },
];

export function allLanes({ pins }: Capture): Lane[] {
  return [...LANES, ...pins.map(pinLane).filter(({ id }) => !LANES.some((lane) => lane.id === id))];
}

/** Those of a register's accesses, for a diagram of one. */
export function accessLanes(write: boolean): Lane[] {
  const ids: LaneId[] = ["clock", "exp1", write ? "write0" : "read", "address", "data", "phase"];
  return LANES.filter(({ id }) => ids.includes(id)).map((lane) =>
    lane.id === "exp1" ? { ...lane, title: "/CS" } : lane,
  );
}

/** Leaves out the chip selects and lines that never move in this capture. */
export function busyLanes(capture: Capture): Lane[] {
  const { trace, lines } = capture;
  const seen = capture.activity(trace.first, trace.end);
  const hasMoved = (id: LaneId): boolean => lines[id]?.length > 0;
  const ofLines = ["post", ...capture.pins.map(({ name }) => laneOf(name))];
  return allLanes(capture).filter(({ id }) => {
    const device = BUS_DEVICES.indexOf(id as BusDeviceName);
    if (device > 0) return (seen >> device) & 1;
    if (id === "write1") return seen & Activity.wideWrite;
    // A request that never came is worth seeing beside the acknowledge of a forced transfer, and the reverse.
    if (id === "dreq5" || id === "dack5") return hasMoved("dreq5") || hasMoved("dack5");
    return !ofLines.includes(id) || hasMoved(id);
  });
}

import { BUS_DEVICE_INFO, BUS_DEVICES, type BusDeviceName } from "../../../machine/bus/control-registers.ts";
import { idleLevel } from "../../../machine/bus/lines.ts";
import { Activity } from "../../../machine/bus/trace.ts";
import type { Line } from "../../../machine/probe.ts";
import type { Capture } from "../../state/capture/capture.ts";

export type LaneId =
  BusDeviceName | Line | "clock" | "read" | "write0" | "write1" | "address" | "data" | "phase" | "post";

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

function line(id: Line, title: string, colour: string): Lane {
  return { id, title, colour, restsLow: idleLevel(id) === 0 };
}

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
  line("dreq5", "DREQ5", "--green"),
  line("dack5", "DACK5", "--cyan"),
  line("irq10", "/IRQ10", "--red"),
  { id: "post", title: "POST", colour: "--red" },
  line("txA", "TxD A", "--blue"),
  line("rxA", "RxD A", "--green"),
  line("txB", "TxD B", "--blue"),
  line("rxB", "RxD B", "--green"),
];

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
  return LANES.filter(({ id }) => {
    const device = BUS_DEVICES.indexOf(id as BusDeviceName);
    if (device > 0) return (seen >> device) & 1;
    if (id === "write1") return seen & Activity.wideWrite;
    // A request that never came is worth seeing beside the acknowledge of a forced transfer, and the reverse.
    if (id === "dreq5" || id === "dack5") return lines.dreq5.length + lines.dack5.length > 0;
    return !(id in lines) || lines[id as Line].length > 0;
  });
}

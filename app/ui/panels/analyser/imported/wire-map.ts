import type { LogicCapture, Wire } from "../../../../formats/capture/logic-capture.ts";
import { SELECT_NAMES, wireNameOf } from "../../../../formats/vcd.ts";
import { BUS_DEVICES } from "../../../../machine/bus/control-registers.ts";
import { cyclesToNs } from "../../../../machine/clock.ts";
import type { Pin } from "../../../../machine/probe.ts";
import { laneOf } from "../../../state/capture/capture.ts";
import { LANES, type LaneId } from "../../../widgets/waveform/lanes.ts";

/** One of the emulated wires. */
export interface OurWire {
  /** As in our VCD. */
  name: string;
  title: string;
  lane: LaneId;
  role: "select" | "strobe" | "address" | "data" | "clock" | "pin";
  /** Of the address or the data. */
  bit?: number;
}

/** One of the file's wires, and which of ours it is. */
export type Link = OurWire & { theirs: Wire };

export function ourWires(pins: readonly Pin[]): OurWire[] {
  const line = (name: string, lane: LaneId, role: OurWire["role"]): OurWire => {
    return { name, lane, role, title: LANES.find(({ id }) => id === lane)?.title ?? name };
  };
  const bus = (letter: string, role: "address" | "data", length: number): OurWire[] =>
    Array.from({ length }, (_, bit) => ({
      name: `${letter}[${bit}]`,
      title: letter + bit,
      lane: role,
      role,
      bit,
    }));
  return [
    ...BUS_DEVICES.map((device, index) => line(SELECT_NAMES[index], device, "select")),
    line("nRD", "read", "strobe"),
    line("nWR0", "write0", "strobe"),
    line("nWR1", "write1", "strobe"),
    line("CLK", "clock", "clock"),
    ...pins.map(
      (pin): OurWire => ({ name: wireNameOf(pin), title: pin.title, lane: laneOf(pin.name), role: "pin" }),
    ),
    ...bus("A", "address", 24),
    ...bus("D", "data", 16),
  ];
}

/** What the connector's pinout, and a memory chip's, call the same lines. */
const ALIASES: Readonly<Record<string, string>> = {
  CS: "CS0",
  CE: "CS0",
  OE: "RD",
  SRD: "RD",
  WR: "WR0",
  WE: "WR0",
  SWR: "WR0",
  SWR0: "WR0",
  SWR1: "WR1",
  SYSCLK: "CLK",
  CLOCK: "CLK",
};

/** The ways to read a name: as it is, and without what may mark it as active low. */
function spellings(name: string): string[] {
  const bare = name
    .toUpperCase()
    .replace(/[^A-Z0-9]/g, "")
    .replace(/^ADDR(?:ESS)?(?=\d)/, "A")
    .replace(/^(?:DATA|DQ)(?=\d)/, "D");
  return [bare, bare.replace(/^N/, ""), bare.replace(/[NB]$/, "")].map((each) => ALIASES[each] ?? each);
}

function guessWires({ wires, stepNs }: LogicCapture, ours: readonly OurWire[]): Map<string, OurWire> {
  const known = new Map(ours.map((wire) => [spellings(wire.name)[1], wire]));
  const guesses = new Map<string, OurWire>();
  for (const { name } of wires) {
    const wire = spellings(name).flatMap((each) => known.get(each) ?? [])[0];
    // A clock that is sampled too slowly has edges where the real one has none.
    if (wire && (wire.role !== "clock" || stepNs < cyclesToNs(0.25))) guesses.set(name, wire);
  }
  // D0 to D7 are also what sigrok calls the channels that nobody has named.
  const areData = guesses.has("D0") && [...guesses.values()].some(({ role }) => role === "strobe");
  return new Map([...guesses].filter(([name]) => areData || !/^D\d+$/.test(name)));
}

/** By the user's word, or else by name. Each of our wires has at most one of the file's. */
export function linkWires(
  file: LogicCapture,
  ours: readonly OurWire[],
  chosen: ReadonlyMap<string, string | null>,
): Link[] {
  const guesses = guessWires(file, ours);
  return ours.flatMap((wire) => {
    const theirs =
      file.wires.find(({ name }) => chosen.get(name) === wire.name) ??
      file.wires.find(({ name }) => !chosen.has(name) && guesses.get(name) === wire);
    return theirs ? { ...wire, theirs } : [];
  });
}

import { count } from "../format.ts";
import { bitRange, type Field, getField } from "../register-table.ts";
import { CLOCKED_DMA, COM_FIELDS, DELAY_FIELDS } from "./control-registers.ts";
import { cyclesOf, type PhaseName } from "./timing.ts";
import { type BusAccess, beatsOf, directionOf, isDma, phaseCycles, type Segment } from "./waveform.ts";

export const PHASE_TITLES: Readonly<Record<PhaseName, string>> = {
  preStrobe: "pre-strobe",
  setup: "setup",
  strobe: "strobe",
  hold: "hold",
  float: "float",
  turnaround: "turnaround",
  recovery: "recovery",
  stall: "stall",
  selectHold: "/CS hold",
  release: "release",
};

/** To be shown wherever a waveform is. */
export const INFERRED_EDGES =
  "The lengths of accesses are measured on consoles. Where each edge falls inside an access is inferred " +
  "from psx-spx and from wisi's account of the PS2's controller, to the half cycle and with no propagation delay.";

function bits(field: Field): string {
  return `${field.bits === 1 ? "bit" : "bits"} ${bitRange(field)}`;
}

function named(field: Field): string {
  return `${field.name} (${bits(field)})`;
}

function hasDmaTiming({ kind, timing }: BusAccess): boolean {
  return isDma(kind) && getField(DELAY_FIELDS.dmaTiming, timing.delaySize) === 1;
}

function explainStrobe(access: BusAccess, strobe: string, length: string): string {
  const { kind, timing } = access;
  const way = directionOf(kind);
  const isOwn = hasDmaTiming(access);
  const field = DELAY_FIELDS[isOwn ? "dmaDelay" : way === "read" ? "readDelay" : "writeDelay"];
  const delay = getField(field, timing.delaySize);
  if (isOwn && delay === CLOCKED_DMA)
    return `${strobe} stays low, and the clock moves a beat in every cycle: ${named(field)} is ${delay}.`;
  const taken = Math.min(phaseCycles(timing, way, "preStrobe"), delay);
  const less = taken > 0 ? `, less ${taken} spent in the pre-strobe` : "";
  return `${strobe} is low for ${length}: ${named(field)} is ${delay}, plus one${less}.`;
}

/** The field that sets the length of a phase, with its value, in a few words. */
export function settingOf(access: BusAccess, phase: PhaseName): string {
  const { delaySize, comDelay } = access.timing;
  const read = directionOf(access.kind) === "read";
  const common = (name: "preStrobe" | "hold" | "float" | "recovery"): string =>
    `COM${COM_FIELDS[name].low / 4} = ${getField(COM_FIELDS[name], comDelay)}`;
  switch (phase) {
    case "strobe": {
      const field = DELAY_FIELDS[hasDmaTiming(access) ? "dmaDelay" : read ? "readDelay" : "writeDelay"];
      const isCut = phaseCycles(access.timing, directionOf(access.kind), "preStrobe") > 0;
      return `${named(field)} = ${getField(field, delaySize)}${isCut ? `, less ${common("preStrobe")}` : ""}`;
    }
    case "preStrobe":
    case "hold":
    case "float":
    case "recovery":
      return `${named(DELAY_FIELDS[phase])}, ${common(phase)}`;
    case "turnaround":
      return `${named(read ? DELAY_FIELDS.float : DELAY_FIELDS.hold)} with ${named(DELAY_FIELDS.recovery)}`;
    case "stall":
      return "RAM";
    default:
      return "fixed";
  }
}

/** What happens in a segment, and which register field made it that long. */
export function explainSegment(access: BusAccess, segment: Segment): string {
  const { kind, timing, continues } = access;
  const { phase, cycles, beat, selected, selectKnown } = segment;
  const read = directionOf(kind) === "read";
  const strobe = read ? "/RD" : "/WR";
  const length = count(cycles, "cycle");
  const settles = read ? "The address settles" : "The address and data settle";
  const period = (name: keyof typeof COM_FIELDS & keyof typeof DELAY_FIELDS): string => {
    const common = COM_FIELDS[name];
    return `${named(DELAY_FIELDS[name])} is on and COM${common.low / 4} is ${getField(common, timing.comDelay)}`;
  };

  switch (phase) {
    case "preStrobe":
      return selected || !selectKnown
        ? `${strobe} waits ${length} more: ${period("preStrobe")}.`
        : `${settles} for ${length} before /CS falls: ${period("preStrobe")}.`;
    case "setup":
      if (hasDmaTiming(access))
        return `${strobe} is high for ${length} before each strobe. With ${bits(DELAY_FIELDS.dmaTiming)}, DMA has no other period.`;
      return selectKnown
        ? `${settles} for ${length}, with /CS low, before ${strobe} falls. No field changes this.`
        : `${strobe} is high for ${length} before it falls. No field changes this.`;
    case "strobe":
      return explainStrobe(access, strobe, length);
    case "hold":
      return `The data stays for ${length} after /WR rises: ${period("hold")}.`;
    case "float":
      return `The device has ${length} to let go of the data lines: ${period("float")}.`;
    case "turnaround": {
      const both = `${named(read ? DELAY_FIELDS.float : DELAY_FIELDS.hold)} and ${named(DELAY_FIELDS.recovery)}`;
      return `${length} between beats, because ${both} are both on. This is inferred from averages.`;
    }
    case "recovery": {
      const ends = beat === beatsOf(access) - 1 && !continues;
      const overlap = read && ends ? cyclesOf(timing.read.tail, "float") : 0;
      const less = overlap > 0 ? `, less ${overlap} spent floating` : "";
      const next = ends ? (selectKnown ? "/CS rises" : "the burst ends") : "the next beat";
      return `The bus rests for ${length} before ${next}: ${period("recovery")}, less one${less}.`;
    }
    case "stall":
      return `The burst waits ${length} for RAM, which is being refreshed or opening another row.`;
    case "selectHold":
      return selectKnown
        ? "/CS stays low for half a cycle more, and then rises. No field changes this."
        : "The burst ends with this cycle.";
    case "release":
      return "/CS is high for half a cycle before the next access may start. No field changes this.";
  }
}

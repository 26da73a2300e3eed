import type { Line, SerialFrame, SerialLine } from "../probe.ts";

/** What the logic analyser draws besides the system bus. */
export type LineEvent =
  | { kind: "level"; cycle: number; line: Line; level: 0 | 1 }
  | { kind: "frame"; line: SerialLine; frame: SerialFrame }
  | { kind: "post"; cycle: number; value: number };

export interface FrameBit {
  /** "start", "0" for the lowest data bit, "parity" or "stop". */
  name: string;
  level: 0 | 1;
  /** In cycles, and not whole ones. */
  from: number;
  to: number;
}

export function frameEnd({ start, cyclesPerBit, dataBits, parityBit, stopBits }: SerialFrame): number {
  return start + (1 + dataBits + (parityBit === null ? 0 : 1) + stopBits) * cyclesPerBit;
}

/** A character as it goes down the line, lowest bit first. */
export function frameBits(frame: SerialFrame): FrameBit[] {
  const { start, cyclesPerBit, data, dataBits, parityBit } = frame;
  const bits: [string, 0 | 1][] = [["start", 0]];
  for (let bit = 0; bit < dataBits; bit++) bits.push([`${bit}`, (data >> bit) & 1 ? 1 : 0]);
  if (parityBit !== null) bits.push(["parity", parityBit]);
  bits.push(["stop", 1]);
  return bits.map(([name, level], index) => ({
    name,
    level,
    from: start + index * cyclesPerBit,
    to: name === "stop" ? frameEnd(frame) : start + (index + 1) * cyclesPerBit,
  }));
}

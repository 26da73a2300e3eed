/** What Test 60h reads: the RAM of the drive's microcontroller, as psx-spx maps it. Only what we model is filled in. */
import { LEAD_IN_SECTORS, SectorOffset, toBcd, toBcdTime } from "../disc.ts";
import type { Drive } from "./drive.ts";

/** The first byte of a subchannel Q entry. */
export const Q_CONTROL = { audio: 0x01, data: 0x41 };

const At = {
  trackStart: 0x4d,
  position: 0x5d,
  filter: 0x6e,
  mode: 0xbb,
  stat: 0xbc,
  tracks: 0x100,
  trackRange: 0x1c6,
  leadOut: 0x1c8,
  licence: 0x1d0,
  command: 0x1e0,
  header: 0x220,
};
const SUBCHANNEL_COPIES = [0x50, 0x200, 0x210];
const BYTES = 0x300;

function timeOf(sector: number): number[] {
  return toBcdTime(sector + LEAD_IN_SECTORS);
}

function describeDisc(memory: Uint8Array, drive: Drive, licence: number[]): void {
  const { disc, state, location } = drive;
  if (!disc) return;
  const track = disc.tracks[drive.trackIndex];
  const subchannel = [Q_CONTROL[track.kind], ...location.slice(0, 5), 0, ...location.slice(5)];
  for (const at of SUBCHANNEL_COPIES) memory.set(subchannel, at);
  memory.set(timeOf(track.start).slice(0, 2), At.trackStart);
  memory.set(timeOf(state.position), At.position);
  for (const [index, { start }] of disc.tracks.entries())
    memory.set(timeOf(start).slice(0, 2), At.tracks + 2 * index);
  memory.set([1, toBcd(disc.tracks.length)], At.trackRange);
  memory.set(timeOf(disc.sectorCount), At.leadOut);
  if (!drive.isAudio(0)) memory.set(licence, At.licence);
  if (state.lastHeader === null) return;
  memory.set(
    drive.rawSector(state.lastHeader).subarray(SectorOffset.header, SectorOffset.mode2Data - 4),
    At.header,
  );
}

export function readControllerMemory(drive: Drive, licence: number[], [low, high]: number[]): number {
  const memory = new Uint8Array(BYTES);
  describeDisc(memory, drive, licence);
  memory.set(drive.state.filter, At.filter);
  memory[At.mode] = drive.state.mode;
  memory[At.stat] = drive.stat;
  memory.set([0x19, 0x60, low, high], At.command);
  // It repeats every 400h bytes, and 300h is 200h again.
  return memory[(Math.min(high & 3, 2) << 8) | low];
}

/** The drive: its motor, its head and the disc. It does one job at a time, and says when each is done. */
import { CPU_HZ } from "../../clock.ts";
import { type DeviceContext, Turbo } from "../../device.ts";
import type { Task } from "../../scheduler.ts";
import type { Stateful } from "../../state.ts";
import {
  blankSector,
  type Disc,
  LEAD_IN_SECTORS,
  SECTORS_PER_SECOND,
  SectorOffset,
  toBcd,
  toBcdTime,
} from "../disc.ts";
import { CdInterrupt } from "./cdrom-registers.ts";

/** The bits of the status byte that starts most responses. */
export const Stat = { error: 1, motor: 2, seekError: 4, idError: 8, shellOpened: 0x10 } as const;
const ACTIVITY_BITS = { idle: 0, reading: 0x20, seeking: 0x40, playing: 0x80 };
export type Activity = keyof typeof ACTIVITY_BITS;

/** The bits of Setmode's parameter. */
export const Mode = {
  readAudio: 1,
  autoPause: 2,
  report: 4,
  filter: 8,
  keepSize: 0x10,
  wholeSector: 0x20,
  adpcm: 0x40,
  doubleSpeed: 0x80,
} as const;

export const ErrorCode = {
  seekFailed: 0x04,
  badValue: 0x10,
  parameterCount: 0x20,
  badCommand: 0x40,
  notReady: 0x80,
} as const;

export interface Response {
  interrupt: number;
  bytes: number[];
  /** The sector that it announces. */
  sector?: number;
}

/** No wait is longer in turbo. A handler needs about this long to fetch a sector and clear I_STAT. */
const TURBO_CYCLES = 16_000;
export const SPIN_UP_CYCLES = CPU_HZ;
/** A rough fit: a console's first sector comes 0.6 to 1 million cycles after a read command. */
const SEEK = { cycles: 400_000, cyclesPerSector: 100 };
const REAL_TIME_AUDIO = 0x44;
const LEAD_OUT_TRACK = 0xaa;
const TIME_IN_TRACK = 0x80;

type Job =
  | { kind: "respond"; response: Response | null; initialising: boolean }
  | { kind: "seek"; next: Activity; needsHeaders: boolean }
  | { kind: "stream" };

export class Drive implements Stateful {
  readonly state = {
    motor: false,
    shellOpened: false,
    activity: "idle" as Activity,
    job: null as Job | null,
    mode: 0,
    wholeSector: false,
    filter: [0, 0],
    /** The sector that comes next, the one that Setloc asked for, and the last whose header was seen. */
    position: 0,
    target: null as number | null,
    lastHeader: null as number | null,
    /** Sectors a step, while playing. */
    stride: 1,
  };
  private readonly task: Task;
  /** Making a sector from an image is slow, and a guest may ask for the same one at every store. */
  private lastMade: { sector: number; raw: Uint8Array } | null = null;

  constructor(
    private readonly context: DeviceContext,
    readonly disc: Disc | null,
    private readonly respond: (response: Response) => void,
  ) {
    this.state.motor = disc !== null;
    this.task = context.scheduler.task("cdrom.drive", () => this.finishJob());
  }

  get stat(): number {
    const { motor, shellOpened, activity } = this.state;
    return (motor ? Stat.motor : 0) | (shellOpened ? Stat.shellOpened : 0) | ACTIVITY_BITS[activity];
  }

  private get turbo(): boolean {
    return (this.context.turbo() & Turbo.cdrom) !== 0;
  }

  get sectorCount(): number {
    return this.disc?.sectorCount ?? 0;
  }

  /** The track under the head, from 0. */
  get trackIndex(): number {
    return this.trackAt(this.state.position);
  }

  /** What subchannel Q says: track, index, time in the track, and time on the disc. */
  get location(): number[] {
    const { position } = this.state;
    const inLeadOut = position >= this.sectorCount;
    const start = inLeadOut ? this.sectorCount : (this.disc?.tracks[this.trackIndex].start ?? 0);
    return [
      inLeadOut ? LEAD_OUT_TRACK : toBcd(this.trackIndex + 1),
      position < start ? 0 : 1,
      ...toBcdTime(Math.abs(position - start)),
      ...toBcdTime(position + LEAD_IN_SECTORS),
    ];
  }

  hasMode(bit: number): boolean {
    return (this.state.mode & bit) !== 0;
  }

  delay(cycles: number): number {
    return this.turbo ? Math.min(cycles, TURBO_CYCLES) : cycles;
  }

  /** The two seconds before sector 0 are in no image. */
  rawSector(sector: number): Uint8Array {
    if (this.lastMade?.sector !== sector) {
      const raw = this.disc && sector >= 0 ? this.disc.readSector(sector) : blankSector(sector, 2);
      this.lastMade = { sector, raw };
    }
    return this.lastMade.raw;
  }

  isAudio(sector: number): boolean {
    return this.disc?.tracks[this.trackAt(sector)].kind === "audio";
  }

  /** Drops what it was doing. A read that is taken up again repeats its last sector. */
  halt(): void {
    const { state } = this;
    if (state.activity === "reading") state.position = state.lastHeader ?? state.position;
    state.activity = "idle";
    state.job = null;
    this.task.cancel();
  }

  /** Halts, and later gives a second response: by default, that the command is complete. */
  respondAfter(cycles: number, response: Response | null = null, initialising = false): void {
    this.halt();
    this.start({ kind: "respond", response, initialising }, cycles);
  }

  /** Goes to Setloc's target if there is one, and then takes up the activity. */
  seek(next: Activity, needsHeaders: boolean): void {
    const { state } = this;
    state.stride = 1;
    if (state.target === null && next !== "idle" && state.activity === next) return;
    this.halt();
    const target = state.target ?? state.position;
    const travel = SEEK.cycles + Math.abs(target - state.position) * SEEK.cyclesPerSector;
    this.start({ kind: "seek", next, needsHeaders }, travel + (state.motor ? 0 : SPIN_UP_CYCLES));
    Object.assign(state, { activity: "seeking", position: target, target: null, lastHeader: null });
  }

  /** In turbo, the next sector comes as soon as the guest has dealt with the last. */
  hurry(): void {
    if (this.turbo && this.state.activity === "reading") this.task.after(TURBO_CYCLES);
  }

  private trackAt(sector: number): number {
    return Math.max(this.disc?.tracks.findLastIndex(({ start, pregap }) => start - pregap <= sector) ?? 0, 0);
  }

  private start(job: Job, cycles: number): void {
    this.state.job = job;
    this.task.after(job.kind === "stream" ? cycles : this.delay(cycles));
  }

  private awaitSector(): void {
    this.start({ kind: "stream" }, CPU_HZ / SECTORS_PER_SECOND / (this.hasMode(Mode.doubleSpeed) ? 2 : 1));
  }

  private finishJob(): void {
    const { state } = this;
    const { job } = state;
    state.job = null;
    if (job?.kind === "respond")
      this.respond(job.response ?? { interrupt: CdInterrupt.complete, bytes: [this.stat] });
    else if (job?.kind === "seek") this.arrive(job.next, job.needsHeaders);
    else if (state.position >= this.sectorCount) this.stop(CdInterrupt.dataEnd, false);
    else if (state.activity === "reading") this.readSector();
    else this.playSector();
  }

  private stop(interrupt: number, motor: boolean, errorBit = 0, ...details: number[]): void {
    Object.assign(this.state, { activity: "idle", motor });
    this.respond({ interrupt, bytes: [this.stat | errorBit, ...details] });
  }

  private arrive(next: Activity, needsHeaders: boolean): void {
    const { state } = this;
    const audio = this.isAudio(state.position);
    if (state.position >= this.sectorCount || (needsHeaders && audio)) {
      this.stop(CdInterrupt.error, false, Stat.seekError, ErrorCode.seekFailed);
      return;
    }
    if (!audio) state.lastHeader = state.position;
    if (next === "idle") {
      this.stop(CdInterrupt.complete, true);
      return;
    }
    Object.assign(state, { activity: next, motor: true });
    this.awaitSector();
    this.hurry();
  }

  private readSector(): void {
    const { state } = this;
    const sector = state.position;
    const audio = this.isAudio(sector);
    if (audio && !this.hasMode(Mode.readAudio)) {
      this.stop(CdInterrupt.error, true, Stat.error, ErrorCode.badCommand);
      return;
    }
    state.lastHeader = audio ? null : sector;
    state.position++;
    this.awaitSector();
    const raw = this.rawSector(sector);
    const isXaSound =
      !audio &&
      raw[SectorOffset.mode] === 2 &&
      (raw[SectorOffset.submode] & REAL_TIME_AUDIO) === REAL_TIME_AUDIO;
    if (isXaSound && this.hasMode(Mode.adpcm | Mode.filter)) return;
    this.respond({ interrupt: CdInterrupt.data, bytes: [this.stat], sector });
  }

  private playSector(): void {
    const { state, trackIndex } = this;
    state.lastHeader = null;
    if (this.hasMode(Mode.report) && this.isAudio(state.position)) this.report();
    const next = Math.max(state.position + state.stride, 0);
    if (this.hasMode(Mode.autoPause) && this.trackAt(next) > trackIndex) {
      this.stop(CdInterrupt.dataEnd, true);
      return;
    }
    if (next === 0) state.stride = 1;
    state.position = next;
    this.awaitSector();
  }

  /** Every tenth sector, by turns the time on the disc and the time in the track. The peak level is zero. */
  private report(): void {
    const [track, index, minute, second, sector, ...onDisc] = this.location;
    if ((onDisc[2] & 0x0f) !== 0) return;
    const time = onDisc[2] & 0x10 ? [minute, second | TIME_IN_TRACK, sector] : onDisc;
    this.respond({ interrupt: CdInterrupt.data, bytes: [this.stat, track, index, ...time, 0, 0] });
  }
}

/** The commands of the drive's microcontroller, as a PU-18 board has them. Each returns its first response. */
import { CPU_HZ } from "../../clock.ts";
import {
  fromBcd,
  LEAD_IN_SECTORS,
  SECTORS_PER_SECOND,
  SectorOffset,
  type Track,
  timeToSectors,
  toBcd,
  toBcdTime,
} from "../disc.ts";
import type { VideoStandard } from "../video-timing.ts";
import { CdInterrupt } from "./cdrom-registers.ts";
import { Q_CONTROL, readControllerMemory } from "./controller-memory.ts";
import { type Activity, type Drive, ErrorCode, Mode, type Response, SPIN_UP_CYCLES, Stat } from "./drive.ts";

/** Averages measured on consoles, in cycles. Pairs are for single and double speed. */
const FIRST_RESPONSE = { spinning: 0xc4e1, stopped: 0x5cf4, late: 0x13cce };
const SECOND_RESPONSE = {
  identify: 0x4a00,
  pause: [0x21181c, 0x10bd93],
  pauseWhenIdle: 0x1df2,
  stop: [0xd38aca, 0x18a6076],
  stopWhenStopped: 0x1d7b,
  // Not measured. OpenBIOS, which works on consoles, gives up 480,000 cycles after the command.
  initialise: 200_000,
  readLeadIn: CPU_HZ,
  searchInVain: 6 * CPU_HZ,
};

const INIT = 0x0a;
const READ_TOC = 0x1e;
const FIRMWARE_VERSION = [0x97, 0x01, 0x10, 0xc2];
const CHIPS = { servo: "CXD2545Q", decoder: "CXD1815Q" };
const REGIONS = { ntsc: { name: "for U/C", licence: "SCEA" }, pal: { name: "for Europe", licence: "SCEE" } };
const IdFlag = { audio: 0x10, missing: 0x40, denied: 0x80 } as const;
const XA_DISC = 0x20;
const FAST_PLAY_STRIDE = 7;
const READ_MEMORY = 0x60;
/** The entries of the lead-in that are not tracks. */
const Point = { firstTrack: 0xa0, lastTrack: 0xa1, leadOut: 0xa2 } as const;

interface Command {
  /** The fewest and the most parameters. */
  readonly parameters: readonly [number, number];
  readonly needsDisc: boolean;
  run(parameters: number[]): Response | null;
}

function ascii(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

function isBcd(byte: number, below: number): boolean {
  return (byte & 0xf) < 10 && fromBcd(byte) < below;
}

function acknowledge(...bytes: number[]): Response {
  return { interrupt: CdInterrupt.acknowledge, bytes };
}

function always(count: number, run: Command["run"], most = count): Command {
  return { parameters: [count, most], needsDisc: false, run };
}

function withDisc(count: number, run: Command["run"], most = count): Command {
  return { ...always(count, run, most), needsDisc: true };
}

export class Commands {
  private readonly table = new Map<number, Command>([
    [0x01, always(0, () => this.getStat())],
    [0x02, withDisc(3, (time) => this.setLocation(time))],
    [0x03, withDisc(0, ([track]) => this.play(track), 1)],
    [0x04, withDisc(0, () => this.fastPlay(FAST_PLAY_STRIDE))],
    [0x05, withDisc(0, () => this.fastPlay(-FAST_PLAY_STRIDE))],
    [0x06, withDisc(0, () => this.seek("reading", false))],
    [0x07, withDisc(0, () => this.motorOn())],
    [0x08, withDisc(0, () => this.stop())],
    [0x09, withDisc(0, () => this.pause())],
    [INIT, always(0, () => this.initialise())],
    [0x0b, withDisc(0, () => this.status())], // Mute
    [0x0c, withDisc(0, () => this.status())], // Demute
    [0x0d, withDisc(2, (filter) => this.setFilter(filter))],
    [0x0e, always(1, ([mode]) => this.setMode(mode))],
    [0x0f, always(0, () => this.status(this.drive.state.mode, 0, ...this.drive.state.filter))],
    [0x10, withDisc(0, () => this.getHeader())],
    [
      0x11,
      withDisc(0, () => (this.drive.state.motor ? acknowledge(...this.drive.location) : this.notReady())),
    ],
    [0x12, withDisc(1, ([session]) => this.setSession(session))],
    [0x13, withDisc(0, () => this.status(1, toBcd(this.tracks.length)))],
    [0x14, withDisc(1, ([track]) => this.getTrackStart(track))],
    [0x15, withDisc(0, () => this.seek("idle", true))],
    [0x16, withDisc(0, () => this.seek("idle", false))],
    [0x19, always(1, ([test, ...rest]) => this.test(test, rest), 16)],
    [0x1a, always(0, () => this.later(SECOND_RESPONSE.identify, this.identity()))],
    [0x1b, withDisc(0, () => this.seek("reading", false))],
    [0x1c, always(0, () => this.reset(), 16)],
    [0x1d, withDisc(2, ([kind, point]) => this.getLeadIn(kind, point))],
    [READ_TOC, always(0, () => this.later(SECOND_RESPONSE.readLeadIn))],
  ]);

  constructor(
    private readonly drive: Drive,
    private readonly region: VideoStandard,
  ) {}

  cyclesToRespond(command: number): number {
    if (command === INIT || command === READ_TOC) return FIRST_RESPONSE.late;
    return this.drive.state.motor ? FIRST_RESPONSE.spinning : FIRST_RESPONSE.stopped;
  }

  /** Takes the parameters out of the FIFO, unless it does not know the command. Null is no response. */
  run(number: number, fifo: number[]): Response | null {
    const command = this.table.get(number);
    if (!command) return this.error(ErrorCode.badCommand);
    const parameters = fifo.splice(0);
    const [fewest, most] = command.parameters;
    if (parameters.length < fewest || parameters.length > most) return this.error(ErrorCode.parameterCount);
    return command.needsDisc && !this.drive.disc ? this.notReady() : command.run(parameters);
  }

  private get tracks(): readonly Track[] {
    return this.drive.disc?.tracks ?? [];
  }

  private get speed(): number {
    return Number(this.drive.hasMode(Mode.doubleSpeed));
  }

  private get discType(): number {
    return !this.drive.isAudio(0) && this.drive.rawSector(0)[SectorOffset.mode] === 2 ? XA_DISC : 0;
  }

  private status(...more: number[]): Response {
    return acknowledge(this.drive.stat, ...more);
  }

  private error(code: number): Response {
    return { interrupt: CdInterrupt.error, bytes: [this.drive.stat | Stat.error, code] };
  }

  private notReady(): Response {
    return this.error(ErrorCode.notReady);
  }

  /** Gives the status as it is now, and books the second response. */
  private later(cycles: number, second: Response | null = null): Response {
    const first = this.status();
    this.drive.respondAfter(cycles, second);
    return first;
  }

  private seek(next: Activity, needsHeaders: boolean): Response {
    const first = this.status();
    this.drive.seek(next, needsHeaders);
    return first;
  }

  private getStat(): Response {
    const first = this.status();
    this.drive.state.shellOpened = false;
    return first;
  }

  private setLocation([minutes, seconds, sectors]: number[]): Response {
    const valid = isBcd(minutes, 100) && isBcd(seconds, 60) && isBcd(sectors, SECTORS_PER_SECOND);
    if (!valid) return this.error(ErrorCode.badValue);
    this.drive.state.target =
      timeToSectors(fromBcd(minutes), fromBcd(seconds), fromBcd(sectors)) - LEAD_IN_SECTORS;
    return this.status();
  }

  private play(track = 0): Response {
    const { drive, tracks } = this;
    if (track !== 0) drive.state.target = (tracks.at(fromBcd(track) - 1) ?? tracks[drive.trackIndex]).start;
    return this.seek("playing", false);
  }

  private fastPlay(stride: number): Response {
    if (this.drive.state.activity !== "playing") return this.notReady();
    this.drive.state.stride = stride;
    return this.status();
  }

  private motorOn(): Response {
    if (this.drive.state.motor) return this.error(ErrorCode.parameterCount);
    const first = this.later(SPIN_UP_CYCLES);
    this.drive.state.motor = true;
    return first;
  }

  private stop(): Response {
    const { state } = this.drive;
    this.drive.halt();
    const first = this.later(
      state.motor ? SECOND_RESPONSE.stop[this.speed] : SECOND_RESPONSE.stopWhenStopped,
    );
    Object.assign(state, { motor: false, position: 0, lastHeader: null });
    return first;
  }

  private pause(): Response {
    const idle = this.drive.state.activity === "idle";
    return this.later(idle ? SECOND_RESPONSE.pauseWhenIdle : SECOND_RESPONSE.pause[this.speed]);
  }

  /** A second Init is dropped while the first is under way. */
  private initialise(): Response | null {
    const { state, disc } = this.drive;
    if (state.job?.kind === "respond" && state.job.initialising) return null;
    const spinsUp = disc !== null && !state.motor;
    const first = this.status();
    this.drive.respondAfter(SECOND_RESPONSE.initialise + (spinsUp ? SPIN_UP_CYCLES : 0), null, true);
    this.setMode(Mode.wholeSector);
    state.motor = disc !== null;
    return first;
  }

  private reset(): Response {
    const { state, disc } = this.drive;
    const first = this.status();
    this.drive.halt();
    this.setMode(0);
    Object.assign(state, {
      motor: disc !== null,
      shellOpened: true,
      position: 0,
      target: null,
      lastHeader: null,
    });
    return first;
  }

  private setFilter(filter: number[]): Response {
    this.drive.state.filter = filter;
    return this.status();
  }

  private setMode(mode: number): Response {
    const { drive } = this;
    drive.state.mode = mode;
    if (!drive.hasMode(Mode.keepSize)) drive.state.wholeSector = drive.hasMode(Mode.wholeSector);
    return this.status();
  }

  private getHeader(): Response {
    const { lastHeader } = this.drive.state;
    if (lastHeader === null) return this.notReady();
    return acknowledge(
      ...this.drive.rawSector(lastHeader).subarray(SectorOffset.header, SectorOffset.header + 8),
    );
  }

  /** Every disc here has one session. */
  private setSession(session: number): Response {
    const { activity } = this.drive.state;
    if (session === 0) return this.error(ErrorCode.badValue);
    if (activity === "reading" || activity === "playing") return this.notReady();
    const failure = {
      interrupt: CdInterrupt.error,
      bytes: [Stat.motor | Stat.seekError, ErrorCode.badCommand],
    };
    return this.later(SECOND_RESPONSE.readLeadIn, session === 1 ? null : failure);
  }

  /** Track 0 is the end of the last. */
  private trackStart(track: number): number[] | null {
    if (!isBcd(track, this.tracks.length + 1)) return null;
    return toBcdTime(
      (track === 0 ? this.drive.sectorCount : this.tracks[fromBcd(track) - 1].start) + LEAD_IN_SECTORS,
    );
  }

  private getTrackStart(track: number): Response {
    const time = this.trackStart(track);
    return time ? this.status(time[0], time[1]) : this.error(ErrorCode.badValue);
  }

  private getLeadIn(kind: number, point: number): Response {
    const { tracks } = this;
    const summaries: Partial<Record<number, number[] | null>> = {
      [Point.firstTrack]: [1, this.discType, 0],
      [Point.lastTrack]: [toBcd(tracks.length), 0, 0],
      [Point.leadOut]: this.trackStart(0),
    };
    const entry = kind === 1 && point !== 0 ? (summaries[point] ?? this.trackStart(point)) : null;
    if (!entry) return this.later(SECOND_RESPONSE.searchInVain, this.error(ErrorCode.seekFailed));
    const track = tracks.at(point === Point.firstTrack ? 0 : fromBcd(point) - 1) ?? tracks[tracks.length - 1];
    const bytes = [Q_CONTROL[track.kind], 0, point, 0, 0, 0, 0, ...entry, 0];
    return this.later(SECOND_RESPONSE.readLeadIn, { interrupt: CdInterrupt.complete, bytes });
  }

  /** An image cannot hold the licence code, so every data disc counts as licensed for this console. */
  private identity(): Response {
    const { drive } = this;
    const stat = drive.stat & Stat.motor;
    if (drive.disc && !drive.isAudio(0)) {
      return {
        interrupt: CdInterrupt.complete,
        bytes: [stat, 0, this.discType, 0, ...ascii(REGIONS[this.region].licence)],
      };
    }
    const flags = drive.disc ? IdFlag.denied | IdFlag.audio : IdFlag.missing;
    return { interrupt: CdInterrupt.error, bytes: [stat | Stat.idError, flags, 0, 0, 0, 0, 0, 0] };
  }

  /** The tests that move the motor and the lens are accepted, and do nothing. */
  private test(test: number, rest: number[]): Response {
    if (test === READ_MEMORY) {
      if (rest.length !== 2) return this.error(ErrorCode.parameterCount);
      return acknowledge(readControllerMemory(this.drive, ascii(REGIONS[this.region].licence), rest));
    }
    const answers = new Map([
      [0x05, [0, 0]], // Licence strings seen, of which there are none outside the lead-in
      [0x20, FIRMWARE_VERSION],
      [0x21, [0]], // The door and head switches
      [0x22, ascii(REGIONS[this.region].name)],
      [0x23, ascii(CHIPS.servo)],
      [0x24, ascii(CHIPS.servo)],
      [0x25, ascii(CHIPS.decoder)],
    ]);
    if (test < 0x30 && rest.length > 0) return this.error(ErrorCode.parameterCount);
    const answer = answers.get(test);
    if (answer) return acknowledge(...answer);
    const movesParts = test < 0x05 || (test >= 0x10 && test <= 0x1a) || test === 0x50;
    return movesParts ? this.status() : this.error(ErrorCode.badValue);
  }
}

import { count, hex } from "../../machine/format.ts";
import { Fatal, Fault, quote, type Report } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import type { Place } from "../place.ts";
import type { Outputs, Position } from "./outputs.ts";

/** The part of a region that its own contents leave free. */
interface Space {
  readonly file: string;
  readonly headerSize: number;
  readonly start: number;
  readonly end: number;
}

/** What a pass hands to the next, which can then place each `.autoregion`. */
export interface Spaces {
  readonly free: readonly Space[];
  /** The size of each `.autoregion`, in source order. */
  readonly wanted: readonly number[];
}

export const NO_SPACES: Spaces = { free: [], wanted: [] };

type Kind = "area" | "region" | "autoregion";

interface Block {
  readonly kind: Kind;
  readonly place: Place;
  readonly start: Position;
  /** Does the block's work, given the number of bytes in it. */
  readonly finish: (used: number) => void;
}

/** Areas, which bound their contents, and regions, which also lend their spare room to `.autoregion`s. */
export class Areas {
  readonly spaces = { free: [] as Space[], wanted: [] as number[] };
  private readonly open: Block[] = [];
  /** How much of each of the earlier pass's spaces has been given out. */
  private readonly taken: number[];
  private readonly byAddress: (readonly [index: number, space: Space])[];

  constructor(
    private readonly outputs: Outputs,
    private readonly earlier: Spaces,
  ) {
    this.taken = earlier.free.map(() => 0);
    this.byAddress = [...earlier.free.entries()].sort(
      ([, a], [, b]) => a.headerSize + a.start - b.headerSize - b.start,
    );
  }

  get settled(): boolean {
    return this.spaces.wanted.length === 0 || JSON.stringify(this.spaces) === JSON.stringify(this.earlier);
  }

  /** With no `size`, as when it is not known yet, nothing is checked. */
  begin(kind: "area" | "region", place: Place, size?: number, fill?: number): void {
    const { outputs } = this;
    const start = { ...outputs.position };
    const finish = (used: number): void => {
      if (size === undefined) return;
      if (used > size) {
        const address = hex((start.headerSize + start.offset) >>> 0);
        throw new Fault(
          `the ${kind} at 0x${address} holds ${count(used - size, "byte")} more than its ${size}`,
        );
      }
      const end = start.offset + size;
      const lent = kind === "region" ? this.offer(start, start.offset + used, end) : 0;
      if (fill !== undefined) {
        outputs.seek(Math.min(end, start.offset + used + lent));
        outputs.write([fill], end - outputs.position.offset);
      } else if (kind === "region") outputs.seek(end);
    };
    this.open.push({ kind, place, start, finish });
  }

  /** Goes on in the first free space that is large enough and starts between the two addresses. */
  beginAutomatic(place: Place, lowest: number, highest: number): void {
    const { outputs, taken, spaces } = this;
    this.checkCount();
    const before = outputs.position;
    const turn = spaces.wanted.push(0) - 1;
    const size = this.earlier.wanted[turn] ?? Number.POSITIVE_INFINITY;
    const found = this.byAddress.find(([index, { file, headerSize, start, end }]) => {
      const offset = start + taken[index];
      const address = headerSize + offset;
      return file === before.file?.name && offset + size <= end && address >= lowest && address <= highest;
    });
    outputs.position = found
      ? { file: before.file, headerSize: found[1].headerSize, offset: found[1].start + taken[found[0]] }
      : { ...before, measuring: true };
    const finish = (used: number): void => {
      outputs.position = before;
      spaces.wanted[turn] = used;
      if (!found) throw new Fault(`no region has room for the ${count(used, "byte")} of this '.autoregion'`);
      taken[found[0]] += used;
    };
    this.open.push({ kind: "autoregion", place, start: { ...outputs.position }, finish });
  }

  end(kind: Kind): void {
    const block = this.open.at(-1);
    if (block?.kind !== kind) throw new Fault(`'.end${kind}' has no '.${kind}' before it`);
    this.open.pop();
    const { file, offset } = this.outputs.position;
    if (file !== block.start.file) throw new Fault(`this ${kind} began in another output file`);
    block.finish(Math.max(0, offset - block.start.offset));
  }

  reportUnclosed(report: Report): void {
    for (const { kind, place } of this.open)
      report.add("error", `this ${quote(`.${kind}`)} has no '.end${kind}'`, place);
  }

  /** Returns how much of the space is already in use, which the region's fill must spare. */
  private offer({ file, headerSize }: Position, start: number, end: number): number {
    this.checkCount();
    const index = this.spaces.free.push({ file: file?.name ?? "", headerSize, start, end }) - 1;
    return this.taken[index] ?? 0;
  }

  private checkCount(): void {
    const { free, wanted } = this.spaces;
    if (free.length + wanted.length >= LIMITS.regions)
      throw new Fatal(`more than ${count(LIMITS.regions, "region")}`);
  }
}

import { formatSize } from "../../machine/format.ts";
import { Fatal, Fault, quote } from "../diagnostics.ts";
import { LIMITS } from "../limits.ts";
import { repeatInto } from "../repeat.ts";
import type { Definition } from "./symbols.ts";

const SECTION_ALIGNMENT = 16;
/** These follow the code, in this order. */
const DATA_SECTIONS = [/^\.ro?data\b/, /^\.data\b/, /^\.sdata\b/, /^\.s?bss\b/];
const [SMALL_DATA_RANK, SMALL_BSS_RANK, BSS_RANK] = [2, 3, 4];
/** GNU ld puts `_gp` this far into the small data, so that signed offsets reach nearly 64 KiB of it. */
const GP_BIAS = 0x7ff0;
/** What a compiler writes for a debugger or a linker, and no loader reads. */
const NOTES =
  /^\.(?:z?debug(?:_|\b)|(?:mdebug|stab|stabstr|comment|note|pdr|reginfo|MIPS|GCC)\b|gnu\.(?:attributes|lto_))/;

export class Section {
  bytes = new Uint8Array(0);
  size = 0;
  alignment = SECTION_ALIGNMENT;
  /** Between `.phase` and `.dephase`: the run address of the byte at `offset`. */
  phase?: { address: number; offset: number };
  readonly rank: number;
  /** It has neither bytes nor addresses in the image. */
  readonly dropped: boolean;

  constructor(
    readonly name: string,
    public start: number,
    /** False for a section like `.bss`, which has addresses and no bytes. */
    readonly stored: boolean,
  ) {
    if (stored) this.rank = DATA_SECTIONS.findIndex((pattern) => pattern.test(name));
    else this.rank = /^\.sbss\b/.test(name) ? SMALL_BSS_RANK : BSS_RANK;
    this.dropped = NOTES.test(name);
  }
}

/** The sections of one pass. Each starts where the pass before found room for it. */
export class Image {
  section: Section;
  /** The address that the source's opening `.org` asks for. */
  origin?: number;
  /** Labels with nothing after them yet. They move with the next item if it needs padding. */
  looseLabels: Definition[] = [];
  private readonly sections = new Map<string, Section>();
  private total = 0;

  constructor(
    public base: number,
    private readonly earlierOffsets: ReadonlyMap<string, number>,
  ) {
    this.section = this.open(".text");
  }

  get isEmpty(): boolean {
    return this.total === 0;
  }

  /** The run address of the next byte. */
  get address(): number {
    const { start, size, phase } = this.section;
    return (phase ? phase.address + size - phase.offset : start + size) >>> 0;
  }

  open(name: string, stored = !/^\.s?bss\b/.test(name)): Section {
    let section = this.sections.get(name);
    if (!section) {
      if (this.sections.size === LIMITS.sections) throw new Fatal(`more than ${LIMITS.sections} sections`);
      section = new Section(name, this.base + (this.earlierOffsets.get(name) ?? 0), stored);
    } else if (section.size === 0) this.sections.delete(name);
    // Sections keep the order in which they were opened to be filled, though `.text` is open from the start.
    this.sections.set(name, section);
    return section;
  }

  rebase(base: number): void {
    for (const section of this.sections.values()) section.start += base - this.base;
    this.base = base;
    this.moveLabels(this.looseLabels);
  }

  /** Adds `count` zero bytes, and returns their offset in the section. */
  reserve(count: number): number {
    checkSize(this.total + count);
    const { section } = this;
    const offset = section.size;
    this.total += count;
    section.size += count;
    if (section.stored && section.size > section.bytes.length) {
      const grown = new Uint8Array(Math.max(section.size, section.bytes.length * 2, 1024));
      grown.set(section.bytes);
      section.bytes = grown;
    }
    if (this.looseLabels.length > 0) this.looseLabels = [];
    return offset;
  }

  /** Adds `count` bytes made of `pattern` over and over. */
  write(pattern: Uint8Array | readonly number[], count = pattern.length): void {
    const offset = this.reserve(count);
    const { stored, bytes, name } = this.section;
    if (count === 0 || !pattern.some((byte) => byte !== 0)) return;
    if (!stored) throw new Fault(`section ${quote(name)} is not in the image, so it can hold only zeros`);
    repeatInto(bytes, offset, pattern, count);
  }

  /** The bytes from here to a multiple of `alignment`. */
  gapTo(alignment: number): number {
    if (!this.section.phase) this.section.alignment = Math.max(this.section.alignment, alignment);
    return -this.address & (alignment - 1);
  }

  /** Pads, and takes the labels just defined along. */
  padBeforeLabels(count: number, fill = 0): void {
    if (count === 0) return;
    const labels = this.looseLabels;
    this.write([fill], count);
    this.moveLabels(labels);
  }

  moveLabels(labels: Definition[]): void {
    for (const label of labels) label.value = { n: BigInt(this.address), kind: "address" };
  }

  /** Where each section belongs, from the base, now that the sizes are known. */
  layOut(): { offsets: Map<string, number>; size: number; gp: number; settled: boolean } {
    const offsets = new Map<string, number>();
    let end = 0;
    let size = 0;
    let settled = true;
    let largeDataEnd = 0;
    const kept = [...this.sections.values()].filter(({ dropped }) => !dropped);
    for (const section of kept.sort((a, b) => a.rank - b.rank)) {
      if (end > 0 && section.size > 0) end += -(this.base + end) & (section.alignment - 1);
      offsets.set(section.name, end);
      settled &&= section.start === this.base + end;
      end += section.size;
      if (section.stored) size = end;
      if (section.rank < SMALL_DATA_RANK) largeDataEnd = end;
    }
    checkSize(end);
    if (this.base + end > 2 ** 32) throw new Fatal("the image runs past address 0xFFFFFFFF");
    const smallData = Math.ceil((this.base + largeDataEnd) / SECTION_ALIGNMENT) * SECTION_ALIGNMENT;
    return { offsets, size, gp: smallData + GP_BIAS, settled };
  }

  link(): Uint8Array {
    const { offsets, size } = this.layOut();
    const image = new Uint8Array(size);
    for (const { name, stored, dropped, bytes, size } of this.sections.values()) {
      if (stored && !dropped) image.set(bytes.subarray(0, size), offsets.get(name));
    }
    return image;
  }
}

function checkSize(size: number): void {
  if (size > LIMITS.imageSize)
    throw new Fatal(`the image would be larger than the limit of ${formatSize(LIMITS.imageSize)}`);
}

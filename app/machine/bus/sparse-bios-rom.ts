import type { VideoStandard } from "../chips/video-timing.ts";
import type { DeviceContext, PlainMemory } from "../device.ts";
import { hex } from "../format.ts";
import { physical } from "../memory.ts";
import { BiosRom } from "./bios-rom.ts";

/** From `start` up to `end`. */
type Range = readonly [start: number, end: number];

/** What the built-in BIOS says of itself. */
export interface BiosLayout {
  /** The offsets in the ROM that hold anything. */
  filled: readonly Range[];
  /** The offset of the letter by which programs tell a PAL console. */
  regionLetter: number;
  /** The code by which its monitor reads whatever the user asks for. */
  probes: Range;
}

/** psx-spx's map of Sony's ROM, by the offset at which each part starts. */
const SONYS_PARTS = [
  [0x00000, "kernel"],
  [0x18000, "shell"],
  [0x64000, "fonts"],
] as const;

const EUROPE = "E".charCodeAt(0);
const CODE = "needs-own-bios";
const REMEDY = "For this it needs a dump of your own console's BIOS: open one, or give it to --bios.";

/** The built-in BIOS's ROM. It is mostly empty, and whoever uses an empty part has taken it for Sony's. */
export class SparseBiosRom extends BiosRom {
  constructor(
    private readonly context: DeviceContext,
    image: Uint8Array,
    private readonly layout: BiosLayout,
    video: VideoStandard,
  ) {
    super(context, video === "pal" ? image.with(layout.regionLetter, EUROPE) : image);
  }

  /** The core is given only the filled parts, so watching the rest costs nothing. */
  override memoryAt(address: number): PlainMemory | null {
    const range = this.filledAt(address);
    const whole = range && super.memoryAt(address);
    return whole ? { ...whole, start: (address & ~this.mask) + range[0], length: range[1] - range[0] } : null;
  }

  override read(address: number): number {
    const offset = address & this.mask;
    if (!this.filledAt(offset) && !(offset in this.state.patches)) this.reportUse(offset);
    return this.peek(address);
  }

  private filledAt(address: number): Range | undefined {
    const offset = address & this.mask;
    return this.layout.filled.find(([start, end]) => offset >= start && offset < end);
  }

  private reportUse(offset: number): void {
    const { access, probe, halt } = this.context;
    const [first, last] = this.layout.probes;
    if (physical(access.pc) >= first && physical(access.pc) < last) return;
    const [, part] = SONYS_PARTS.findLast(([start]) => start <= offset) ?? SONYS_PARTS[0];
    const place = `${hex(access.virtualAddress)}h, a fixed address in the ${part} of Sony's BIOS`;
    if (access.fetch) {
      const explanation = `The program jumps to ${place}. The built-in BIOS has nothing there. ${REMEDY}`;
      halt({ reason: "crash", explanation }, CODE);
    } else {
      const explain = (): string =>
        `The program reads ${place}. The built-in BIOS has only zeros there. ${REMEDY}`;
      probe.problem({ code: CODE, subject: part, explain });
    }
  }
}

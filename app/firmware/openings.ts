/** How each example is first shown. */
import type { Assembly } from "../asm/assemble.ts";
import { USUAL_CONTROL_VALUES } from "../machine/bus/control-registers.ts";
import type { Trace, Transaction } from "../machine/bus/trace.ts";
import { IO_SYMBOLS } from "../machine/io-map.ts";
import { physical } from "../machine/memory.ts";

export interface Opening {
  layout: "Boot" | "Timing" | "Code";
  /** The ids of the panels that come forward. */
  panels: readonly string[];
  /** The analyser goes to the first such access. `at` gives the physical address of a label in the cart. */
  isAbout(access: Transaction, at: (label: string) => number): boolean;
  /** If there is one, the machine waits at that access, and this says so. */
  pause?: string;
}

const CART = 0x1f000000;

const BOOT = { layout: "Boot", panels: ["waveform", "console"] } as const;
const CODE = { layout: "Code", panels: ["console", "editor"] } as const;
const TIMING = { layout: "Timing", panels: ["transactions", "memory-control", "waveform"] } as const;

function isFromCart({ pc }: Transaction): boolean {
  return physical(pc) >= CART && physical(pc) < CART + 0x80000;
}

function cartStoreTo(register: string): Opening["isAbout"] {
  return (access) =>
    access.kind === "store" && isFromCart(access) && access.address === physical(IO_SYMBOLS[register]);
}

function fetchOf(label: string): Opening["isAbout"] {
  return ({ kind, address }, at) => kind === "fetch" && address === at(label);
}

const WITH_DEVICE = { ...CODE, panels: ["devices", ...CODE.panels] };

function firstUseOf(wanted: number): Opening {
  return { ...WITH_DEVICE, isAbout: ({ address }) => address === wanted };
}

/** The first of the writes that unlock the chip. */
const FLASH: Opening = {
  ...BOOT,
  panels: ["cart", ...BOOT.panels],
  isAbout: ({ kind, address }) => kind === "store" && address === CART + 0x5555,
};

const PAUSE = "Paused at an EXP1 read. Change its read delay in Memory control to stretch it.";

/** By the example's id. */
export const OPENINGS: Readonly<Record<string, Opening>> = {
  "pre-boot": { ...BOOT, panels: ["post", ...BOOT.panels], isAbout: cartStoreTo("POST") },
  "mid-boot": { ...CODE, isAbout: fetchOf("mid_boot") },
  "post-boot": { ...CODE, isAbout: fetchOf("post_boot") },
  timing: {
    ...TIMING,
    isAbout: ({ kind, address, size, pc, timing }, at) =>
      kind === "load" &&
      address === CART &&
      size === 4 &&
      physical(pc) > at("measure") &&
      timing.delaySize === (USUAL_CONTROL_VALUES.EXP1_DELAY & 0xffff),
    pause: PAUSE,
  },
  "bus-loop": {
    ...TIMING,
    isAbout: ({ kind, address, size }, at) => kind === "load" && address === at("pattern") && size === 4,
    pause: PAUSE,
  },
  "flash-datel": FLASH,
  "flash-xplorer": FLASH,
  "echo-b": { ...BOOT, panels: ["duart", ...BOOT.panels], isAbout: cartStoreTo("DUART_THRB") },
  timer: firstUseOf(0x1f802054),
  "banked-rom": firstUseOf(0x1f044000),
  "uart-16550": firstUseOf(0x1f802058),
  "dma-fifo": { ...WITH_DEVICE, isAbout: ({ kind }) => kind === "dmaRead" },
};

/** The cycle at which the access started, if the trace holds it from transaction number `from` on. */
export function findOpeningAccess(
  { isAbout }: Opening,
  { symbols }: Assembly,
  trace: Trace,
  from = 0,
): number | null {
  const labels = new Map(symbols.map(({ name, value }) => [name, physical(value)]));
  const at = (label: string): number => labels.get(label) ?? Number.NaN;
  for (let index = Math.max(from, trace.first), { end } = trace; index < end; index++) {
    // Nearly all of a boot is the BIOS fetching its own code.
    if (trace.deviceOf(index) !== "bios" && isAbout(trace.get(index), at)) return trace.startOf(index);
  }
  return null;
}

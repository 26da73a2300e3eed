import type { Assembly } from "../asm/assemble.ts";
import type { ExpansionSettings } from "../machine/expansion/settings.ts";
import { buildFirmware } from "./build.ts";
import { EXAMPLE_SOURCES } from "./example-sources.ts";

export interface Example {
  id: string;
  title: string;
  description: string;
  /** Its key in `FIRMWARE_SOURCES`. */
  fileName: string;
  /** The key of the device that it talks to, if it comes with one. */
  device?: string;
  /** What must be fitted for it to work. */
  settings?: Partial<ExpansionSettings>;
}

function example(id: string, title: string, description: string, settings?: Example["settings"]): Example {
  return { id, title, description, fileName: `examples/${id}.s`, settings };
}

function withDevice(id: string, title: string, description: string): Example {
  return { ...example(id, title, description), device: `examples/${id}.ts` };
}

const USUAL_FLASH = { flash: null, flashChips: null, cartSwitch: true } as const;

export const EXAMPLES: readonly Example[] = [
  example(
    "pre-boot",
    "Pre-boot hook",
    "Runs before the kernel exists, and drives POST and the DUART itself.",
  ),
  example("mid-boot", "Mid-boot hook", "Sets a hardware breakpoint, to run once the kernel is ready."),
  example("post-boot", "Post-boot hook", "Runs last, and prints through the kernel. The simplest cart."),
  example("timing", "EXP1 timing", "Changes the port's read delay, and times the effect with a timer."),
  example("bus-loop", "Bus loop", "Reads and writes the port for ever, for the logic analyser.", {
    cartType: "rom",
    flash: null,
  }),
  example("flash-datel", "Flash a Datel cart", "Identifies, erases and rewrites its own flash chip.", {
    ...USUAL_FLASH,
    cartType: "datel",
  }),
  example("flash-xplorer", "Flash an Xplorer cart", "Identifies, erases and rewrites its own flash chip.", {
    ...USUAL_FLASH,
    cartType: "xplorer",
  }),
  example("echo-b", "Echo on channel B", "Echoes what is typed on the DUART's channel B, by interrupt.", {
    duart: "40-pin",
    duartIrq: true,
  }),
  withDevice("timer", "Device: a timer", "A script that pulls /IRQ10, and a cart that counts its ticks."),
  withDevice("banked-rom", "Device: a banked ROM", "A script with four banks, and a cart that calls each."),
  withDevice("uart-16550", "Device: a 16550 UART", "A script with its own console channel, and an echo."),
  withDevice("dma-fifo", "Device: a FIFO for DMA 5", "A 16-bit script that asks for DMA, and its driver."),
];

/** The example that a built-in file is the cart or the device of. */
export function exampleOf(file: string | null): Example | undefined {
  return EXAMPLES.find(({ fileName, device }) => file === fileName || file === device);
}

export function buildExample(id: string): Assembly {
  const found = EXAMPLES.find((each) => each.id === id);
  if (!found) {
    const ids = EXAMPLES.map((each) => each.id).join(", ");
    throw new Error(`There is no example named "${id}". The examples are ${ids}.`);
  }
  return buildFirmware(EXAMPLE_SOURCES, found.fileName);
}

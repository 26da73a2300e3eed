import { DELAY_FIELDS } from "../../../machine/bus/control-registers.ts";
import type { Transaction } from "../../../machine/bus/trace.ts";
import { lastMatch } from "../../../machine/bus/transaction-filter.ts";
import { lengthOf, phaseCycles } from "../../../machine/bus/waveform.ts";
import { getField } from "../../../machine/register-table.ts";
import { useFocus } from "../../state/focus.ts";
import { worker } from "../../state/link/worker.ts";
import { useSetup } from "../../state/setup.ts";
import { useStatus, useTrace } from "../../state/status.ts";
import { duration } from "../../widgets/units.ts";
import { isPanelVisible } from "../dock/dock-control.ts";
import { inPanel, inToolbar, menuItem, tab } from "./finders.ts";
import type { Step, Walk } from "./walk.ts";

const SLOW = 9;
/** The built-in BIOS's code once the post-boot hook has returned. */
const HOOK_OVER = 0x09;

const status = useStatus.getState;

/** The read of EXP1 that the paused machine has made last. */
function lastRead(): Transaction | null {
  const { trace } = useTrace.getState();
  const index =
    trace && !status().running ? lastMatch(trace, [{ devices: ["exp1"], kinds: ["load"] }]) : null;
  return trace && index !== null ? trace.get(index) : null;
}

function strobeOf({ timing }: Transaction): string {
  const cycles = phaseCycles(timing, "read", "strobe");
  return `${cycles} cycles (${duration(cycles)})`;
}

function steps(): Step[] {
  let usual: Transaction;
  return [
    {
      text: "Open **Examples**, and choose **EXP1 timing**.",
      points: [menuItem("EXP1 timing"), inToolbar("Examples")],
      watch: () => () => {
        const read = useSetup.getState().setup?.cart?.name === "timing.rom" ? lastRead() : null;
        if (!read || useFocus.getState().moment?.cycle !== read.start) return null;
        usual = read;
        return `Waveform shows the cart reading a word. The port is 8 bits wide, so /RD goes low four times, for ${strobeOf(read)} each.`;
      },
    },
    {
      text: `In **Memory control**, set the **read** delay of **EXP1_DELAY** to **${SLOW}**.`,
      points: [inPanel("memory-control", DELAY_FIELDS.readDelay.name)],
      panels: ["waveform", "memory-control"],
      watch: () => async () =>
        getField(DELAY_FIELDS.readDelay, (await worker.devices.control()).EXP1_DELAY) === SLOW &&
        "Waveform has that read before and after the change, worked out from the register. Now let the cart make a real one.",
    },
    {
      text: "Click **Bus step**.",
      points: [inToolbar("Bus step")],
      panels: ["waveform"],
      watch: () => () => {
        const read = lastRead();
        if (!read || getField(DELAY_FIELDS.readDelay, read.timing.delaySize) !== SLOW) return null;
        return `/RD now stays low for ${strobeOf(read)}, so the read takes ${lengthOf(read)} cycles where it took ${lengthOf(usual)}. A slow ROM needs that time.`;
      },
    },
    {
      text: "Click **Run**.",
      points: [inToolbar("Run")],
      watch: () => () =>
        status().post === HOOK_OVER &&
        "The cart has gone on to time its reads with one of the console's timers.",
    },
    {
      text: "Click the **Console** tab.",
      points: [tab("Console")],
      watch: () => () =>
        isPanelVisible("console") &&
        "Its table agrees: each step of the read delay costs a byte one cycle, and a word four.",
    },
  ];
}

export const TIMING_WALK: Walk = {
  layout: "Timing",
  opening: "Memory control sets how long each access to the port lasts. An example cart shows it on EXP1.",
  steps,
  closing: "The **Workbench** tab says whether a given flash chip is fast enough for a setting.",
  more: { place: "waveforms/one-access" },
};

import { accessValue } from "../../../machine/bus/waveform.ts";
import { count, hex } from "../../../machine/format.ts";
import { IO_SYMBOLS } from "../../../machine/io-map.ts";
import { useBusStep } from "../../state/bus-step.ts";
import { useFocus } from "../../state/focus.ts";
import { worker } from "../../state/link/worker.ts";
import { useStatus, useTrace } from "../../state/status.ts";
import { duration } from "../../widgets/units.ts";
import { element, inPanel, inToolbar, menuItem } from "./finders.ts";
import type { Step, Walk } from "./walk.ts";

/** The built-in BIOS's codes for entering its shell and for its prompt, and one that it never writes. */
const [SHELL, PROMPT, OWN] = [0x07, 0x09, 0x42];

const status = useStatus.getState;

const steps = (): Step[] => [
  {
    text: "Click **Reset**.",
    points: [inToolbar("Reset")],
    panels: ["post", "console"],
    watch: () => {
      const { resets } = status();
      return async () => {
        if (status().resets === resets || status().post !== PROMPT) return null;
        const { past } = await worker.logs.posts();
        return `The BIOS wrote ${count(past.length, "code")} in ${duration(past.at(-1)?.cycle ?? 0)}. The red display keeps the last, and the POST panel lists them all.`;
      };
    },
  },
  {
    text: "In **POST**, click **07**.",
    points: [inPanel("post", "07")],
    panels: ["post"],
    watch: () => async () =>
      !status().running &&
      (await worker.logs.posts()).ahead[0]?.value === SHELL &&
      "The whole machine has gone back to just before that store, so the display shows the code before it.",
  },
  {
    text: "Open the menu beside **Bus step**, and choose **POST**.",
    points: [menuItem("POST"), () => inToolbar("Bus step")()?.nextElementSibling],
    watch: () => () =>
      useBusStep.getState().device === "POST" && "Bus step now passes over every other device on the bus.",
  },
  {
    text: "Click **Bus step**.",
    points: [inToolbar("Bus step")],
    panels: ["waveform"],
    watch: () => {
      const { stops } = status();
      return () => {
        const { trace } = useTrace.getState();
        const cursor = useFocus.getState().moment?.cycle;
        if (!trace || cursor === undefined || status().stops === stops) return null;
        const access = trace.get(trace.indexAt(cursor));
        return (
          access.address === IO_SYMBOLS.POST &&
          `The store is on the bus, at cursor A in Waveform: /WR0 goes low with 802041 on the address lines and ${hex(accessValue(access), 2)} on the data lines.`
        );
      };
    },
  },
  {
    text: "Click **Run**.",
    points: [inToolbar("Run")],
    panels: ["console"],
    watch: () => () =>
      status().running &&
      status().post === PROMPT &&
      "The boot has gone on to its prompt. The Console is a terminal on the port's serial chip, the DUART.",
  },
  {
    text: "Click in **Console**, type `poke.b 1f802041 42`, and press **Enter**.",
    points: [element('[data-testid="terminal"]')],
    panels: ["console"],
    watch: () => () =>
      status().post === OWN &&
      "The display shows your code. One store is all that a cart needs to say how far it got.",
  },
];

export const BOOT_WALK: Walk = {
  layout: "Boot",
  opening:
    "As a BIOS boots, it writes a code for each stage to the POST port, at 1F802041h on the expansion bus.",
  steps,
  closing: "Type `help` there for the other commands.",
  more: { place: "built-in-bios/" },
};

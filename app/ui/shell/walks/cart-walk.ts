import { physical } from "../../../machine/memory.ts";
import { worker } from "../../state/link/worker.ts";
import { useSetup } from "../../state/setup.ts";
import { useSources } from "../../state/sources.ts";
import { useStatus } from "../../state/status.ts";
import { isPanelVisible } from "../dock/dock-control.ts";
import { element, inPanel, menuItem, sourceLine, tab } from "./finders.ts";
import type { Outcome, Step, Walk } from "./walk.ts";

const [PAST_THE_WINDOW, POST_PORT] = ["0x1F802080", "0x1F802041"];
/** The built-in BIOS's code once the post-boot hook has returned. */
const HOOK_OVER = 0x09;

const status = useStatus.getState;

function mainSource(): string {
  const { files, main } = useSources.getState();
  const text = files[main ?? ""];
  return typeof text === "string" ? text : "";
}

function hasStoreTo(address: string): boolean {
  return new RegExp(`^[^#\\n]*\\bsb\\s+\\$?(zero|0)\\s*,\\s*${address}\\b`, "im").test(mainSource());
}

function isInCart(pc: number): boolean {
  return physical(pc) >>> 20 === 0x1f0;
}

async function fault(): Promise<{ pc: number } | undefined> {
  return (await worker.logs.problems()).find(({ code }) => code === "outside-window");
}

/** A step that builds the cart, and waits for what it then does. */
function build(outcome: () => Outcome | Promise<Outcome>): Step {
  return {
    text: "Click **Build**.",
    points: [inPanel("editor", "Build")],
    panels: ["console", "editor"],
    watch: () => {
      const before = useSetup.getState().setup;
      const { resets } = status();
      return () => {
        const { setup } = useSetup.getState();
        const isOwn = setup?.cart?.debugInfo?.lines[0]?.file === useSources.getState().main;
        return setup !== before && status().resets !== resets && isOwn && outcome();
      };
    },
  };
}

const steps = (): Step[] => [
  {
    text: "In **Editor**, open **New file**, and choose **Post-boot hook**.",
    points: [menuItem("Post-boot hook"), inPanel("editor", "New file")],
    panels: ["editor"],
    watch: () => {
      const { files } = useSources.getState();
      return () => {
        const { main } = useSources.getState();
        return (
          main !== null &&
          !Object.hasOwn(files, main) &&
          mainSource().includes("post_boot:") &&
          `${main} is a whole cart: a header that the BIOS looks for at 1F000000h, and a hook that prints a line.`
        );
      };
    },
  },
  build(
    () =>
      status().post === HOOK_OVER &&
      "It is assembled and plugged into EXP1, and its line is in the Console. Now give it a bug.",
  ),
  {
    text: `Click at the end of the line \`post_boot:\`, press **Enter**, and type \`sb $zero, ${PAST_THE_WINDOW}\`.`,
    points: [sourceLine("post_boot:")],
    panels: ["editor"],
    watch: () => () =>
      hasStoreTo(PAST_THE_WINDOW) && "That stores a byte just past the 128 that EXP2 has open.",
  },
  build(
    async () => (await fault()) && "The store caused a bus error, and the BIOS has dumped its registers.",
  ),
  {
    text: "Click the **Problems** tab.",
    points: [tab("Problems")],
    watch: () => () => isPanelVisible("problems") && "Problems says what the cart did, and how to mend it.",
  },
  {
    text: "In **Problems**, click the message.",
    points: [element('[data-panel="problems"] li > button')],
    panels: ["editor", "problems"],
    watch: () => async () =>
      !status().running &&
      status().pc === (await fault())?.pc &&
      "The machine is back just before the store, with its line marked and every register as it was.",
  },
  {
    text: `In **Editor**, double-click \`${PAST_THE_WINDOW}\`, and type \`${POST_PORT}\`.`,
    points: [sourceLine(PAST_THE_WINDOW), sourceLine("$zero")],
    panels: ["editor"],
    watch: () => () => hasStoreTo(POST_PORT) && "That address is inside the window: it is the POST port.",
  },
  build(
    async () =>
      status().post === HOOK_OVER &&
      (await worker.logs.posts()).past.some(({ pc }) => isInCart(pc)) &&
      !(await fault()) &&
      "The cart wrote its POST code and printed its line, with no problem.",
  ),
];

export const CART_WALK: Walk = {
  layout: "Code",
  opening:
    "A cart is a ROM on the expansion port, which the BIOS calls as it boots. Start one from a template.",
  steps,
  closing: "The file is yours, and is kept. A click left of a line's number sets a breakpoint.",
  more: { place: "first-cart/choose-a-hook" },
};

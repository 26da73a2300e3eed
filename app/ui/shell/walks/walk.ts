import type { LayoutName } from "../../state/layouts.ts";

/** Finds a control on the page, if it is there now. */
export type Finder = () => Element | null | undefined;

/** What has happened, in a sentence or two. Anything false while it has not. */
export type Outcome = string | false | null | undefined;

export interface Step {
  /** What to do. A control's name is in `**`, and what is typed or read in backticks. */
  text: string;
  /** The first of these that is on the page is pointed at, so a menu's item goes ahead of its button. */
  points: readonly Finder[];
  /** The panels that it needs in view. */
  panels?: readonly string[];
  /** Called as the step begins. What it gives is asked again and again, until the machine shows the result. */
  watch(): () => Outcome | Promise<Outcome>;
}

export interface Walk {
  layout: LayoutName;
  /** Stands above the first step. */
  opening: string;
  /** A walk is made afresh at each start, so that its steps can share what they have seen. */
  steps(): readonly Step[];
  /** Stands below the last result. */
  closing: string;
  /** The section of the manual that goes on from there. */
  more: { place: string };
}

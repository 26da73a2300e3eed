import type { Page } from "@playwright/test";

/** The view that the analyser gives an access of this many cycles: it takes the middle three fifths. */
const [ACCESS_CYCLES, SHARE] = [25, 0.6];

/** Puts the pointer on a lane, so many cycles into the word read that the "EXP1 timing" example opens on. */
export async function pointAt(
  page: Page,
  lane: string,
  cycles: number,
  { click = false } = {},
): Promise<void> {
  const waveform = page.getByTestId("waveform");
  const title = await waveform.getByRole("option", { name: lane, exact: true }).boundingBox();
  const canvas = await waveform.getByRole("img", { name: /^The system bus/ }).boundingBox();
  if (!title || !canvas) throw new Error(`The lane ${lane} is not in view.`);
  const across = (1 - SHARE) / 2 + (cycles / ACCESS_CYCLES) * SHARE;
  const x = title.x + title.width + across * (canvas.width - title.width);
  await page.mouse[click ? "click" : "move"](x, title.y + title.height / 2);
}

/** Panels that were asked for before the dock had loaded. */
const awaited: string[] = [];
let bringForward = (id: string): void => void awaited.push(id);

/** Brings a panel forward, and opens it if the layout lacks it. The ids are in shell/panels.ts. */
export function showPanel(id: string): void {
  bringForward(id);
}

/** The dock answers from now on, beginning with the requests that have waited for it. */
export function answerPanelRequests(answer: (id: string) => void): void {
  bringForward = answer;
  for (const id of awaited.splice(0)) answer(id);
}

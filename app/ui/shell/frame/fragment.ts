import { attempt } from "../../kit/notices.ts";
import { showManual } from "../../state/manual.ts";

/** By how the fragment starts. Each is given the whole of it. */
const OPENERS: Readonly<Record<string, (fragment: string) => Promise<void>>> = {
  "#manual/": async (fragment) => showManual({ place: fragment.slice("#manual/".length) }),
  "#work/": async (fragment) => (await import("../../state/work/open-link.ts")).openLink(fragment),
};

/** Acts on the address's fragment once the machine has started, and whenever one is pasted into this tab. */
export function followFragment(started: Promise<unknown>): void {
  let queue = started;
  const follow = (): void => {
    const { hash, pathname, search } = location;
    const open = Object.entries(OPENERS).find(([start]) => hash.startsWith(start))?.[1];
    if (!open) return;
    const show = (fragment: string): void => history.replaceState(null, "", pathname + search + fragment);
    queue = queue.then(async () => {
      // A reload must not open it again over what has been done since. One that is refused stays at hand.
      show("");
      if (!(await attempt(open(hash)))) show(hash);
    });
  };
  addEventListener("hashchange", follow);
  follow();
}

import { showManual } from "../../state/manual.ts";

const MANUAL = "#manual/";

/** Acts on the address's fragment, now and whenever one is pasted into this tab. */
export function followFragment(): void {
  const follow = (): void => {
    const { hash } = location;
    if (!hash.startsWith(MANUAL)) return;
    // A reload must not act on it again, and the same one pasted again must be a change.
    history.replaceState(null, "", location.pathname + location.search);
    showManual({ place: hash.slice(MANUAL.length) });
  };
  addEventListener("hashchange", follow);
  follow();
}

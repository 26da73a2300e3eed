import { Footprints } from "lucide-react";
import { type ComponentType, type ReactNode, useEffect, useState } from "react";
import { Menu } from "../../kit/menu.tsx";
import type { MenuAction } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { leaveWalk, startWalk, useWalk, WALK_TITLES, type WalkId } from "../../state/walk.ts";

const DESCRIPTIONS: Readonly<Record<WalkId, string>> = {
  boot: "Follow the BIOS's codes, go back to one, and catch it on the bus.",
  cart: "Build a cart, crash it, and go back to the cause.",
  timing: "Change a timing field, and watch a read stretch.",
};

export function walkItems(): MenuAction[] {
  return (Object.keys(WALK_TITLES) as WalkId[]).map((id) => ({
    label: WALK_TITLES[id],
    description: DESCRIPTIONS[id],
    run: () => startWalk(id),
  }));
}

/** In the status bar, where it is in nobody's way. */
export function WalkOffer(): ReactNode {
  return (
    <Menu variant="quiet" style={{ color: "var(--accent)" }} icon={Footprints} items={walkItems}>
      Guided walks
    </Menu>
  );
}

/** The walks are loaded when the first is started. */
export function WalkHost(): ReactNode {
  const { id, starts } = useWalk();
  const [Strip, setStrip] = useState<ComponentType<{ id: WalkId }> | null>(null);
  useEffect(() => {
    if (id === null) return;
    const loading = import("./walk-strip.tsx").then(({ WalkStrip }) => setStrip(() => WalkStrip));
    void attempt(loading).then((isLoaded) => isLoaded || leaveWalk());
  }, [id]);
  return id && Strip && <Strip key={starts} id={id} />;
}

import { type ComponentType, type ReactNode, useState } from "react";
import { Button } from "./button.tsx";
import type { MenuProps } from "./menu-items.ts";
import { attempt } from "./notices.ts";

/** A button that opens a menu. The menu's code is loaded at the first press. */
export function Menu(props: MenuProps): ReactNode {
  const [Popup, setPopup] = useState<ComponentType<MenuProps> | null>(null);
  if (Popup) return <Popup {...props} />;
  const { items: _items, ...button } = props;
  const load = (): void =>
    void attempt(import("./menu-popup.tsx").then(({ MenuPopup }) => setPopup(() => MenuPopup)));
  return (
    <Button
      aria-haspopup="menu"
      {...button}
      onClick={load}
      onKeyDown={({ key }) => key === "ArrowDown" && load()}
    />
  );
}

import { CheckboxItem, Content, Item, Portal, Root, Separator, Trigger } from "@radix-ui/react-dropdown-menu";
import { Check } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import { Button } from "./button.tsx";
import type { MenuAction, MenuItem, MenuProps } from "./menu-items.ts";
import { attempt } from "./notices.ts";

function Action({ label, description, keys, checked, disabled, run }: MenuAction): ReactNode {
  const shared = {
    className: "menu-item",
    disabled,
    onSelect: (): void => void attempt((async () => run())()),
  };
  const content = (
    <>
      <span className="menu-check">{checked && <Check size={12} aria-hidden />}</span>
      <span className="menu-label">
        <span>{label}</span>
        {description && <small>{description}</small>}
      </span>
      {keys && <kbd>{keys}</kbd>}
    </>
  );
  if (checked === undefined) return <Item {...shared}>{content}</Item>;
  return (
    <CheckboxItem {...shared} checked={checked}>
      {content}
    </CheckboxItem>
  );
}

function renderItem(item: MenuItem, place: number): ReactNode {
  return item === "separator" ? (
    <Separator key={place} className="menu-separator" />
  ) : (
    <Action key={place} {...item} />
  );
}

/** It takes the place of a `Menu`'s button that has just been pressed, so it starts by opening. */
export function MenuPopup({ items, ...button }: MenuProps): ReactNode {
  const [shown, setShown] = useState<readonly MenuItem[] | null>(null);
  const open = (): void => void attempt((async () => setShown(await items()))());
  const openAtFirst = useEffectEvent(open);
  useEffect(() => openAtFirst(), []);
  return (
    <Root modal={false} open={shown !== null} onOpenChange={(opening) => (opening ? open() : setShown(null))}>
      <Trigger asChild>
        <Button {...button} />
      </Trigger>
      <Portal>
        <Content className="menu" align="start" sideOffset={3} collisionPadding={6} loop>
          {shown?.map(renderItem)}
        </Content>
      </Portal>
    </Root>
  );
}

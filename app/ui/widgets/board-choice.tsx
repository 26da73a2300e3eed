import type { ReactNode } from "react";
import { CART_TITLES, CART_TYPES, FLASH_PART_NAMES } from "../../machine/expansion/settings.ts";
import { Select } from "../kit/choice.tsx";
import { changeSetup, useSetup } from "../state/setup.ts";

const PARTS = [null, ...FLASH_PART_NAMES];

/** The cart's board, and its flash part if it has one. */
export function BoardChoice(): ReactNode {
  const settings = useSetup(({ setup }) => setup?.expansion);
  if (!settings) return null;
  return (
    <>
      <Select
        label="Cart board"
        value={settings.cartType}
        options={CART_TYPES}
        describe={(type) => CART_TITLES[type]}
        onChange={(cartType) => changeSetup({ expansion: { cartType, flash: null, flashChips: null } })}
      />
      {settings.cartType !== "rom" && (
        <Select
          label="Flash part"
          value={settings.flash}
          options={PARTS}
          describe={(part) => part ?? "Usual flash"}
          onChange={(flash) => changeSetup({ expansion: { flash, flashChips: null } })}
        />
      )}
    </>
  );
}

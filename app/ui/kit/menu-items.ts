import type { ButtonProps } from "./button.tsx";

export interface MenuAction {
  label: string;
  description?: string;
  /** A key to show, as `describeKey` gives it. */
  keys?: string;
  checked?: boolean;
  disabled?: boolean;
  run(): unknown;
}

export type MenuItem = MenuAction | "separator";

export interface MenuProps extends ButtonProps {
  /** Called each time the menu opens. */
  items(): readonly MenuItem[] | Promise<readonly MenuItem[]>;
}

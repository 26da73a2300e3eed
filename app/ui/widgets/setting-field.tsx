import type { ReactNode } from "react";
import type { Setting } from "../../machine/expansion/setting.ts";
import { cartBoard, choosing, type ExpansionSettings, SETTINGS } from "../../machine/expansion/settings.ts";
import { Checkbox, Select } from "../kit/choice.tsx";
import { changeSetup, useSetup } from "../state/setup.ts";
import { NumberInput } from "./value-input.tsx";

/** The control for one setting of the console or of a device, by its key. A change resets the machine. */
export function SettingField({ name, disabled }: { name: string; disabled?: boolean }): ReactNode {
  const key = name as keyof ExpansionSettings;
  const value = useSetup(({ setup }) => setup?.expansion[key]);
  const { title, choices, describe }: Setting = SETTINGS[key];
  const choose = (to: unknown): Promise<boolean> => {
    const expansion = choosing(name, to);
    const takesNoImage =
      expansion.cartType !== undefined && cartBoard(expansion.cartType).holds === "nothing";
    return changeSetup({ expansion, ...(takesNoImage && { cart: null }) });
  };
  if (value === undefined) return null;
  if (choices) {
    // A stored value may be another spelling of one of the choices.
    const options = choices.includes(value) ? choices : [...choices, value];
    return <Select label={title} {...{ value, options, describe, disabled }} onChange={choose} />;
  }
  if (typeof value === "boolean") {
    return (
      <Checkbox checked={value} disabled={disabled} onChange={choose}>
        {title}
      </Checkbox>
    );
  }
  return (
    <>
      {title} at reset{" "}
      <NumberInput label={`${title} at reset`} value={value as number} digits={2} onCommit={choose} />
    </>
  );
}

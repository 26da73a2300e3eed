import type { ReactNode } from "react";
import { COM_DELAY_AFTER_DRIVE, USUAL_CONTROL_VALUES } from "../../machine/bus/control-registers.ts";
import { hex } from "../../machine/format.ts";
import { Segmented } from "../kit/choice.tsx";

const MOMENTS = new Map([
  [USUAL_CONTROL_VALUES.COM_DELAY, "after a reset"],
  [COM_DELAY_AFTER_DRIVE, "once the drive has been used"],
]);

/** The two values of COM_DELAY that a cart meets on a console. */
export function CommonDelays({ value, onChange }: { value: number; onChange(to: number): void }): ReactNode {
  return (
    <div className="row">
      <Segmented
        label="A console's COM_DELAY"
        value={value}
        options={[...MOMENTS.keys()]}
        describe={(each) => `${hex(each, 4)}h, ${MOMENTS.get(each)}`}
        onChange={onChange}
      />
    </div>
  );
}

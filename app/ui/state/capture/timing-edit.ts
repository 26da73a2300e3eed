import { create } from "zustand";
import type { ControlName, ControlValues } from "../../../machine/bus/control-registers.ts";
import { useStatus } from "../status.ts";

/** Memory control's registers on the two sides of a user's edits. */
export interface TimingEdit {
  before: ControlValues;
  after: ControlValues;
}

/** `made` is what was written to the machine. `tried` is the workbench's draft, which goes first. */
export const useTimingEdit = create<{ made: TimingEdit | null; tried: TimingEdit | null }>(() => ({
  made: null,
  tried: null,
}));

/** Edits in a row share their "before", unless the guest has set the register meanwhile. */
export function noteControlEdit(before: ControlValues, after: ControlValues): void {
  const { made } = useTimingEdit.getState();
  const first = { ...before };
  for (const name of Object.keys(before) as ControlName[])
    if (made?.after[name] === before[name]) first[name] = made.before[name];
  useTimingEdit.setState({ made: { before: first, after } });
}

export function forgetTimingEdit(): void {
  useTimingEdit.setState({ made: null, tried: null });
}

useStatus.subscribe((now, before) => {
  if (now.resets !== before.resets) useTimingEdit.setState({ made: null });
});

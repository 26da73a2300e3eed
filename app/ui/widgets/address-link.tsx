import type { ReactNode } from "react";
import { hex } from "../../machine/format.ts";
import { showCode, showMemory } from "../state/focus.ts";

interface AddressLinkProps {
  address: number;
  /** Where a click shows it. With Shift, it goes to the other. */
  to?: "code" | "memory";
  /** By default, the address in hex. */
  children?: ReactNode;
  tabIndex?: number;
}

export function AddressLink({ address, to = "memory", children, tabIndex }: AddressLinkProps): ReactNode {
  const [first, second] = to === "code" ? ["Disassembly", "Memory"] : ["Memory", "Disassembly"];
  return (
    <button
      type="button"
      className="link mono"
      tabIndex={tabIndex}
      title={`Show ${hex(address)}h in ${first} (Shift: in ${second})`}
      onClick={(event) => {
        event.stopPropagation();
        ((to === "code") !== event.shiftKey ? showCode : showMemory)(address);
      }}
    >
      {children ?? hex(address)}
    </button>
  );
}

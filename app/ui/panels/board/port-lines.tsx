import type { ReactNode } from "react";
import { listed } from "../../../machine/format.ts";
import { Checkbox } from "../../kit/choice.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { sendInput } from "../../state/setup.ts";

/** The lines by which the port asks for attention, as they stand now. */
export function PortLines(): ReactNode {
  const interrupters = useLive(() => worker.devices.interrupters(), []) ?? [];
  const isRequesting = useLive(() => worker.devices.dmaRequest(), []) ?? false;
  return (
    <section className="section stack">
      <h3 className="heading">The port's lines</h3>
      <dl className="facts">
        <dt>/IRQ10</dt>
        <dd>{interrupters.length > 0 ? `pulled low by ${listed(interrupters, "and")}` : "high"}</dd>
        <dt>DREQ5</dt>
        <dd>
          <Checkbox
            checked={isRequesting}
            onChange={(asserted) => sendInput({ kind: "dmaRequest", asserted })}
          >
            High, to request DMA 5
          </Checkbox>
        </dd>
      </dl>
    </section>
  );
}

import type { ReactNode } from "react";
import type { DtlView } from "../../../machine/expansion/view.ts";
import { count, hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox } from "../../kit/choice.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { sendInput } from "../../state/setup.ts";
import { Decodes } from "../../widgets/decodes.tsx";
import { parseNumber } from "../../widgets/parse-number.ts";
import { NumberInput, TextInput } from "../../widgets/value-input.tsx";

const LIGHTGUN_FLAG = 1;

function sendWords(text: string): Promise<void> {
  const words = text
    .trim()
    .split(/[\s,]+/)
    .map((word) => parseNumber(word, 16, 0, 0xffff));
  return worker.run.input({ kind: "atconsWords", words });
}

function Dtl({ dtl }: { dtl: DtlView }): ReactNode {
  return (
    <>
      <section className="section stack">
        <h3 className="heading">DTL-H2000</h3>
        <div className="row wrap">
          DIP switch
          <NumberInput
            label="DIP switch"
            value={dtl.dip}
            digits={2}
            onCommit={(value) => worker.run.input({ kind: "dip", value })}
          />
          <TextInput label="Words for ATCONS" placeholder="Send 16-bit words" value="" onCommit={sendWords} />
          <Button onClick={() => sendInput({ kind: "secondaryIrq", bit: LIGHTGUN_FLAG })}>
            Raise the lightgun IRQ
          </Button>
        </div>
        <p className="muted">
          The 16-bit channel has given {count(dtl.wordsOutCount, "word")}
          {dtl.wordsOut.length > 0 && (
            <code>
              :{" "}
              {dtl.wordsOut
                .slice(-16)
                .map((word) => hex(word, 4))
                .join(" ")}
            </code>
          )}
        </p>
      </section>
      <Decodes values={dtl.registers} />
    </>
  );
}

function DmaRequestSwitch(): ReactNode {
  const asserted = useLive(() => worker.devices.dmaRequest(), []) ?? false;
  return (
    <Checkbox checked={asserted} onChange={(to) => sendInput({ kind: "dmaRequest", asserted: to })}>
      High, to request DMA 5
    </Checkbox>
  );
}

/** The small ports on EXP2 and EXP3, as they stand now. */
export function Ports(): ReactNode {
  const view = useLive(async () => ({ ...(await worker.devices.expansion()), duart: null, cart: null }), []);
  if (!view) return null;
  const { post, nocash, redux, irq10, dtl } = view;
  const written = Object.entries(post).flatMap(([port, value]) =>
    value === null ? [] : `${port.toUpperCase()} ${hex(value, 2)}h`,
  );
  const pullers = [irq10.duart && "the DUART", irq10.dtl && "the DTL-H2000"].filter(Boolean);
  return (
    <>
      <section className="section stack">
        <h3 className="heading">Ports</h3>
        <dl className="facts">
          <dt>Displays</dt>
          <dd>{written.join(", ") || "nothing written"}</dd>
          <dt>/IRQ10</dt>
          <dd>{pullers.length > 0 ? `pulled low by ${pullers.join(" and ")}` : "high"}</dd>
          <dt>DREQ5</dt>
          <dd>
            <DmaRequestSwitch />
          </dd>
          <dt>nocash</dt>
          <dd>
            {nocash.enabled
              ? `enabled, turbo flags ${nocash.turbo}, ${count(nocash.halts, "halt")}`
              : "not enabled"}
          </dd>
          <dt>Redux</dt>
          <dd>
            {redux.exitCode === null ? count(redux.breaks, "debug break") : `exit code ${redux.exitCode}`}
          </dd>
        </dl>
      </section>
      {dtl && <Dtl dtl={dtl} />}
    </>
  );
}

import "./duart.css";
import type { ReactNode } from "react";
import { MAX_PIN_HZ } from "../../../machine/expansion/duart/inputs.ts";
import type { CounterView, DuartView, PinView } from "../../../machine/expansion/view.ts";
import { hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { EmptyState } from "../../kit/empty-state.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup, sendInput } from "../../state/setup.ts";
import { grouped } from "../../widgets/units.ts";
import { NumberInput } from "../../widgets/value-input.tsx";
import { ChannelSection } from "./channel-section.tsx";
import { Decodes } from "./decodes.tsx";

const GENERAL = "general purpose";

function levelText({ hz, level }: PinView): string {
  return hz === null ? ["low", "high"][level] : `${grouped(Math.round(hz))} Hz`;
}

function Role({ pin }: { pin: PinView }): ReactNode {
  return (
    pin.role !== GENERAL && (
      <span className="clip muted" title={pin.role}>
        {pin.role}
      </span>
    )
  );
}

function InputPin({ pin, number }: { pin: PinView; number: number }): ReactNode {
  const toggle = (): void => sendInput({ kind: "duartPin", pin: number, level: pin.level ? 0 : 1 });
  return (
    <div className="row">
      <Button
        role="switch"
        aria-checked={pin.level === 1}
        aria-label={pin.name}
        className="mono"
        onClick={toggle}
      >
        {pin.name} {levelText(pin)}
      </Button>
      <Role pin={pin} />
    </div>
  );
}

/** For a pin that the chip is using as a clock. */
function InputClock({ pin, number }: { pin: PinView; number: number }): ReactNode {
  if (!pin.fitted || !(/clock|xC/.test(pin.role) || pin.hz !== null)) return null;
  const drive = (hz: number): Promise<void> => worker.run.input({ kind: "duartClock", pin: number, hz });
  return (
    <p className="row">
      <span className="muted">Square wave on {pin.name}:</span>
      <NumberInput
        label={`Clock on ${pin.name}`}
        value={Math.round(pin.hz ?? 0)}
        max={MAX_PIN_HZ}
        onCommit={drive}
      />
      Hz
    </p>
  );
}

function describeCounter({ mode, source, running, value, preset, ready, hz }: CounterView): string {
  const rate = hz === null ? "" : `, ${grouped(Math.round(hz))} Hz`;
  return `${mode} on ${source}, ${running ? "running" : "stopped"} at ${hex(value, 4)}h of ${hex(preset, 4)}h${rate}${ready ? ", ready" : ""}`;
}

export function DuartPanel(): ReactNode {
  const duart = useLive(() => worker.devices.view("duart") as Promise<DuartView | null>, []);
  if (duart === undefined) return null;
  if (duart === null) {
    const fit = (
      <Button onClick={() => changeSetup({ expansion: { duart: "40-pin" } })}>Fit one, and reset</Button>
    );
    return (
      <EmptyState title="No DUART is fitted" action={fit}>
        An SCN2681 at 1F802020h gives the console two serial ports.
      </EmptyState>
    );
  }
  // The port that both mode registers share, and the port that clears OPR, repeat what others show.
  const registers = Object.entries(duart.registers).filter(([name]) => !/_(MR[AB]|OPR_RESET)$/.test(name));
  const outputs = duart.outputs.filter(({ fitted }) => fitted);
  return (
    <>
      <div className="duart-channels">
        <ChannelSection name="duartA" channel={duart.channels.duartA} />
        <ChannelSection name="duartB" channel={duart.channels.duartB} />
      </div>
      <section className="section stack">
        <h3 className="heading">Pins of the {duart.package} package</h3>
        <div className="pins">
          {outputs.map((pin) => (
            <div key={pin.name} className="row">
              <span className={`lamp ${pin.level === 0 || pin.hz ? "lamp-on" : ""}`} />
              <span className="mono nowrap">
                {pin.name} {levelText(pin)}
              </span>
              <Role pin={pin} />
            </div>
          ))}
          <div className="row">
            <span className={`lamp ${duart.interrupting ? "lamp-on" : ""}`} />
            <span className="mono">INTRN {duart.interrupting ? "low" : "high"}</span>
          </div>
        </div>
        <div className="pins">
          {duart.inputs.map(
            (pin, number) => pin.fitted && <InputPin key={pin.name} pin={pin} number={number} />,
          )}
        </div>
        {duart.inputs.map((pin, number) => (
          <InputClock key={pin.name} pin={pin} number={number} />
        ))}
        <p>
          <span className="muted">Counter/timer:</span> {describeCounter(duart.counter)}
          {duart.brgTest && <span className="badge warning">baud rate test</span>}
        </p>
      </section>
      <Decodes values={Object.fromEntries(registers)} />
    </>
  );
}

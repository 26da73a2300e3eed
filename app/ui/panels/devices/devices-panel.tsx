import { Fragment, type ReactNode, useState } from "react";
import { type FittedDevice, joinClaims } from "../../../machine/expansion/plan.ts";
import { hex } from "../../../machine/format.ts";
import { Select } from "../../kit/choice.tsx";
import { useDevices } from "../../state/devices.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { DeviceControls } from "./device-controls.tsx";
import { DeviceFileActions } from "./device-file-actions.tsx";
import { DeviceRegister } from "./device-register.tsx";

/** What a user has added is what they are likeliest to have come for. */
const ORIGINS: readonly FittedDevice["origin"][] = ["user", "cart", "built-in"];

function Wiring({ device: { claims, channels = [], pins = [] } }: { device: FittedDevice }): ReactNode {
  const titles = (list: readonly { title: string }[]): string[] => list.map(({ title }) => title);
  const lists = { Channels: titles(channels), Pins: titles(pins) };
  return (
    <>
      <dt>Answers at</dt>
      <dd className="row wrap mono">
        {joinClaims(claims).map(({ address, size }) => (
          <span key={address} className="nowrap">
            <AddressLink address={address} />
            {size > 1 && `–${hex(address + size - 1)}`}
          </span>
        ))}
      </dd>
      {Object.entries(lists).map(
        ([label, list]) =>
          list.length > 0 && (
            <Fragment key={label}>
              <dt>{label}</dt>
              <dd>{list.join(", ")}</dd>
            </Fragment>
          ),
      )}
    </>
  );
}

function DeviceSheet({ device }: { device: FittedDevice }): ReactNode {
  const reading = useLive(() => worker.devices.reading(device.id), [device]);
  const { registers = [], problems = [] } = device;
  if (!reading) return null;
  // A user's device lists its whole state, which would push the registers out of sight.
  const isUsers = device.origin === "user";
  const facts = reading.facts.map(([label, text]) => (
    <Fragment key={label}>
      <dt>{label}</dt>
      <dd>{text}</dd>
    </Fragment>
  ));
  return (
    <>
      <section className="section stack">
        {device.summary && <p>{device.summary}</p>}
        {device.fileName && <DeviceFileActions name={device.fileName} />}
        <dl className="facts">
          <Wiring device={device} />
          {!isUsers && facts}
        </dl>
        <DeviceControls id={device.id} />
        {registers.length === 0 && <p className="muted">It lists no registers.</p>}
      </section>
      {registers.map((register) => (
        <DeviceRegister
          key={register.name}
          register={register}
          value={reading.registers[register.name] ?? null}
        />
      ))}
      {isUsers && facts.length > 0 && <dl className="section facts">{facts}</dl>}
      {problems.length > 0 && <p className="section muted">It can report {problems.join(", ")}.</p>}
    </>
  );
}

/** Any device on the port, from its definition alone. */
export function DevicesPanel(): ReactNode {
  const fitted = useDevices(({ devices }) => devices);
  const [chosen, setChosen] = useState<string | null>(null);
  const devices = fitted.toSorted((a, b) => ORIGINS.indexOf(a.origin) - ORIGINS.indexOf(b.origin));
  const device = devices.find(({ id }) => id === chosen) ?? devices.at(0);
  if (!device) return null;
  return (
    <>
      <div className="bar">
        <Select
          label="Device"
          value={device.id}
          options={devices.map(({ id }) => id)}
          describe={(id) => devices.find((each) => each.id === id)?.name ?? id}
          onChange={setChosen}
        />
        <span className="clip muted">Looking disturbs nothing. Editing a value stores it.</span>
      </div>
      <DeviceSheet key={device.id} device={device} />
    </>
  );
}

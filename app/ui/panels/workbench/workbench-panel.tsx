import "./workbench.css";
import { Copy, Undo2 } from "lucide-react";
import { type ReactNode, useEffect, useState } from "react";
import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  type BusDeviceName,
  CONTROL_REGISTER,
  type ControlName,
  type ControlValues,
} from "../../../machine/bus/control-registers.ts";
import { busTiming } from "../../../machine/bus/timing.ts";
import { hex } from "../../../machine/format.ts";
import { writableMask } from "../../../machine/register-table.ts";
import { Button } from "../../kit/button.tsx";
import { Select } from "../../kit/choice.tsx";
import { copyText } from "../../kit/copy.ts";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { attempt } from "../../kit/notices.ts";
import { usePanelVisible } from "../../kit/panel-visible.ts";
import { useTimingEdit } from "../../state/capture/timing-edit.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { writeControl } from "../../state/write-control.ts";
import { CommonDelays } from "../../widgets/common-delays.tsx";
import { RegisterDecode } from "../../widgets/register-decode.tsx";
import { Diagrams } from "./diagrams.tsx";
import { PartCheck, PartSection, usePart } from "./part-section.tsx";
import { asAssembly, asC, type Writes } from "./snippets.ts";
import { CostTable, Formula } from "./tables.tsx";

export function WorkbenchPanel(): ReactNode {
  const machine = useLive(() => worker.devices.control(), []);
  const [device, setDevice] = useState<BusDeviceName>("exp1");
  const [draft, setDraft] = useState<Partial<ControlValues>>({});
  const choice = usePart();
  const isVisible = usePanelVisible();
  // The analyser shows a draft on the access at its cursor, for as long as the draft is in sight.
  useEffect(() => {
    if (!machine || !isVisible || Object.keys(draft).length === 0) return undefined;
    useTimingEdit.setState({ tried: { before: machine, after: { ...machine, ...draft } } });
    return () => useTimingEdit.setState({ tried: null });
  }, [machine, draft, isVisible]);
  if (!machine) return null;

  const { register } = BUS_DEVICE_INFO[device];
  const names: ControlName[] = [register, "COM_DELAY"];
  const values = { ...machine, ...draft };
  const [timing, present] = [values, machine].map((each) => busTiming(each[register], each.COM_DELAY));
  const changed = names.filter((name) => values[name] !== machine[name]);
  const writes: Writes = names
    .filter((name) => name === register || changed.includes(name))
    .map((name) => [name, values[name]]);
  const edit = (name: ControlName, value: number): void =>
    setDraft((before) => ({
      ...before,
      [name]: (value & writableMask(CONTROL_REGISTER[name].fields)) >>> 0,
    }));
  const apply = async (): Promise<void> => {
    for (const [name, value] of writes) await writeControl(name, value);
    setDraft({});
  };
  const copyItems = (): MenuItem[] => [
    { label: "As C", run: () => copyText(asC(writes), "the setting as C") },
    { label: "As assembly", run: () => copyText(asAssembly(writes), "the setting as assembly") },
  ];
  const decode = (name: ControlName): ReactNode => (
    <RegisterDecode
      key={name}
      register={CONTROL_REGISTER[name]}
      value={values[name]}
      summary={
        changed.includes(name) ? (
          <span className="warning">the machine has {hex(machine[name])}</span>
        ) : undefined
      }
      onChange={(value) => edit(name, value)}
    >
      {name === "COM_DELAY" && <CommonDelays value={values[name]} onChange={(to) => edit(name, to)} />}
    </RegisterDecode>
  );

  return (
    <div className="column">
      <div className="bar">
        <Select
          label="Device"
          value={device}
          options={BUS_DEVICES}
          describe={(each) => BUS_DEVICE_INFO[each].title}
          onChange={setDevice}
        />
        <span className="clip muted">
          {changed.length > 0 ? "Differs from the machine" : "Edit any field to try it"}
        </span>
        <Button
          icon={Undo2}
          title="Back to the machine's setting"
          disabled={changed.length === 0}
          onClick={() => setDraft({})}
        />
        <Menu icon={Copy} title="Copy" items={copyItems} />
        <Button variant="primary" disabled={changed.length === 0} onClick={() => attempt(apply())}>
          Apply
        </Button>
      </div>
      <div className="fill">
        {decode(register)}
        <PartCheck
          timing={timing}
          choice={choice}
          onUse={({ delaySize, comDelay }) =>
            setDraft({ ...draft, [register]: delaySize, COM_DELAY: comDelay })
          }
        />
        <Diagrams
          timing={timing}
          present={changed.length > 0 ? present : null}
          part={choice.part}
          isPort={device === "exp1"}
        />
        {decode("COM_DELAY")}
        <PartSection timing={timing} choice={choice} />
        <CostTable timing={timing} present={present} />
        <Formula timing={timing} />
      </div>
    </div>
  );
}

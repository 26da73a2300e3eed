import { Copy, Undo2 } from "lucide-react";
import { type ReactNode, useState } from "react";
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
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { writeControl } from "../../state/write-control.ts";
import { CommonDelays } from "../../widgets/common-delays.tsx";
import { RegisterDecode } from "../../widgets/register-decode.tsx";
import { Diagrams } from "./diagrams.tsx";
import { PartSection } from "./part-section.tsx";
import { asAssembly, asC, type Writes } from "./snippets.ts";
import { CostTable, Formula } from "./tables.tsx";

export function WorkbenchPanel(): ReactNode {
  const machine = useLive(() => worker.devices.control(), []);
  const [device, setDevice] = useState<BusDeviceName>("exp1");
  const [draft, setDraft] = useState<Partial<ControlValues>>({});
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
        {names.map((name) => (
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
        ))}
        <CostTable timing={timing} present={present} />
        <Diagrams
          isPort={device === "exp1"}
          settings={
            changed.length > 0
              ? { "this setting": timing, "the machine now": present }
              : { "the machine now": present }
          }
        />
        <PartSection
          timing={timing}
          onUse={({ delaySize, comDelay }) =>
            setDraft({ ...draft, [register]: delaySize, COM_DELAY: comDelay })
          }
        />
        <Formula timing={timing} />
      </div>
    </div>
  );
}

import "./memory-control.css";
import type { ReactNode } from "react";
import { deviceWindow } from "../../../machine/bus/address-decoder.ts";
import {
  BUS_DEVICE_INFO,
  BUS_DEVICES,
  CACHE_FIELDS,
  CONTROL_REGISTER,
  type ControlName,
  type ControlValues,
  DELAY_FIELDS,
  RAM_SIZE_FIELDS,
} from "../../../machine/bus/control-registers.ts";
import { busTiming } from "../../../machine/bus/timing.ts";
import { formatSize, hex } from "../../../machine/format.ts";
import { describeField, getField } from "../../../machine/register-table.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { writeControl } from "../../state/write-control.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CommonDelays } from "../../widgets/common-delays.tsx";
import { RegisterDecode } from "../../widgets/register-decode.tsx";
import { Costs } from "./costs.tsx";

/** The expansion port comes first. */
const ORDER: readonly ControlName[] = [
  ...([
    "EXP1_DELAY",
    "EXP2_DELAY",
    "COM_DELAY",
    "EXP3_DELAY",
    "BIOS_DELAY",
    "SPU_DELAY",
    "CDROM_DELAY",
  ] as const),
  ...(["EXP1_BASE", "EXP2_BASE", "RAM_SIZE", "CACHE_CONTROL"] as const),
];

function summarise(name: ControlName, values: ControlValues): ReactNode {
  const value = values[name];
  const device = BUS_DEVICES.find((each) => BUS_DEVICE_INFO[each].register === name);
  if (name === "RAM_SIZE") return describeField(RAM_SIZE_FIELDS.layout, value);
  if (name === "CACHE_CONTROL") {
    const hasScratchpad = getField(CACHE_FIELDS.scratchpad, value) && getField(CACHE_FIELDS.dataCache, value);
    return `cache ${describeField(CACHE_FIELDS.codeCache, value)}, scratchpad ${hasScratchpad ? "on" : "off"}`;
  }
  if (!device) return undefined;
  const window = deviceWindow(values, device);
  if (!window) return <span className="warning">gone: EXP2_BASE is not 1F802000h</span>;
  return (
    <>
      <AddressLink address={window.start}>
        {hex(window.start)}–{hex(window.start + window.bytes - 1)}
      </AddressLink>{" "}
      {formatSize(window.bytes)}, {describeField(DELAY_FIELDS.width, value)}
    </>
  );
}

export function MemoryControlPanel(): ReactNode {
  const values = useLive(() => worker.devices.control(), []);
  return (
    <div data-testid="memory-control">
      {values &&
        ORDER.map((name) => (
          <RegisterDecode
            key={name}
            register={CONTROL_REGISTER[name]}
            value={values[name]}
            summary={summarise(name, values)}
            onChange={(value) => writeControl(name, value)}
          >
            {name === "COM_DELAY" && (
              <CommonDelays value={values[name]} onChange={(to) => writeControl(name, to)} />
            )}
            {name !== "COM_DELAY" && name.endsWith("DELAY") && (
              <Costs timing={busTiming(values[name], values.COM_DELAY)} />
            )}
          </RegisterDecode>
        ))}
    </div>
  );
}

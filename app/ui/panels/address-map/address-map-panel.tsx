import "./address-map.css";
import { Fragment, type ReactNode, useState } from "react";
import type { Region } from "../../../machine/bus/address-decoder.ts";
import { BUS_DEVICE_INFO } from "../../../machine/bus/control-registers.ts";
import { formatSize, hex } from "../../../machine/format.ts";
import { Checkbox } from "../../kit/choice.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { DeviceRows } from "./device-rows.tsx";

const IO_PAGE = 0x1f801;

function remark(region: Region, ramBytes: number): string {
  switch (region.kind) {
    case "ram":
      return region.bytes > ramBytes
        ? `${formatSize(ramBytes)}, repeated ${region.bytes / ramBytes} times`
        : "";
    case "systemBus":
      return `system bus, ${BUS_DEVICE_INFO[region.device].chipSelect ?? "no chip select"}`;
    case "scratchpad":
      return "not through KSEG1";
    case "highZ":
      return "reads FFh";
    case "deadlock":
      return "an access hangs the console";
    case "locked":
      return "bus error";
    default:
      return "";
  }
}

function approximateSize(bytes: number): string {
  const exact = formatSize(bytes);
  return bytes < 2 ** 20 || exact.endsWith("MiB") ? exact : `≈ ${(bytes / 2 ** 20).toFixed(1)} MiB`;
}

/** Larger ranges are taller, by the logarithm of their size. */
function heightOf({ bytes, kind }: Region): number {
  return kind === "locked" ? 18 : 18 + Math.max(Math.log2(bytes) - 12, 0) * 1.6;
}

export function AddressMapPanel(): ReactNode {
  const map = useLive(() => worker.devices.map(), []);
  const [showsGaps, setShowsGaps] = useState(false);
  if (!map) return null;
  const isGap = ({ kind, start }: Region): boolean => kind === "locked" && start >>> 12 === IO_PAGE;
  const onBus = map.regions.filter((region) => region.kind === "systemBus");
  const windowsBehind = (region: Region): typeof onBus =>
    onBus.filter(({ device }) => region.kind === "systemBus" && device === region.device);
  return (
    <div className="column">
      <div className="bar">
        <Checkbox checked={showsGaps} onChange={setShowsGaps}>
          Gaps between I/O registers
        </Checkbox>
        <span className="spacer" />
        <span title="The address pins keep the address of the last beat on the system bus.">
          <span className="muted">A23–A0 latched at</span>{" "}
          <span className="mono">{hex(map.addressLines, 6)}h</span>
        </span>
      </div>
      <table className="table">
        <caption className="section muted">
          Physical addresses. Each is also at +80000000h, and uncached at +A0000000h.
        </caption>
        <tbody>
          {map.regions
            .filter((region) => showsGaps || !isGap(region))
            .map((region) => (
              <Fragment key={region.start}>
                <tr
                  className={region.kind === "locked" ? "muted" : undefined}
                  style={{ height: heightOf(region) }}
                >
                  <td className={`map-kind map-${region.kind}`} />
                  <td className="mono nowrap">
                    <AddressLink address={region.start} />–{hex(region.start + region.bytes - 1)}
                  </td>
                  <td className="number">{approximateSize(region.bytes)}</td>
                  <td>{region.title}</td>
                  <td className="muted">{remark(region, map.ramBytes)}</td>
                </tr>
                {windowsBehind(region).at(0) === region && <DeviceRows windows={windowsBehind(region)} />}
              </Fragment>
            ))}
        </tbody>
      </table>
    </div>
  );
}

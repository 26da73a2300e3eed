import type { ReactNode } from "react";
import { contains, type Region } from "../../../machine/bus/address-decoder.ts";
import { ADDRESS_LINES } from "../../../machine/device.ts";
import { joinClaims, regionOf } from "../../../machine/expansion/plan.ts";
import { formatSize, hex } from "../../../machine/format.ts";
import { useDevices } from "../../state/devices.ts";
import { AddressLink } from "../../widgets/address-link.tsx";

/** The devices behind a window of the port. `windows` holds every region of the map that leads to them. */
export function DeviceRows({ windows }: { windows: readonly (Region & { kind: "systemBus" })[] }): ReactNode {
  const devices = useDevices((state) => state.devices);
  const [window] = windows;
  const rows = devices.flatMap(({ id, name, origin, claims }) => {
    const here = joinClaims(claims).filter((claim) => regionOf(claim) === window.device);
    // A cart fills whatever window it is given.
    const shown = origin === "cart" ? here.map(() => ({ address: window.start, size: window.bytes })) : here;
    return shown.map((claim) => ({ ...claim, id, name }));
  });
  const isReached = (address: number): boolean =>
    windows.some((each) => contains(each, (each.start & ~ADDRESS_LINES) | (address & ADDRESS_LINES)));
  return rows
    .sort((a, b) => a.address - b.address)
    .map(({ id, name, address, size }) => (
      <tr key={`${id} ${address}`} className="map-device">
        <td className="map-kind map-systemBus" />
        <td className="mono nowrap">
          <AddressLink address={address} />–{hex(address + size - 1)}
        </td>
        <td className="number">{formatSize(size)}</td>
        <td>{name}</td>
        <td className="muted">
          {!isReached(address)
            ? "outside the window"
            : !isReached(address + size - 1) && "partly outside the window"}
        </td>
      </tr>
    ));
}

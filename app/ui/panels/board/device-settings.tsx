import { Fragment, type ReactNode } from "react";
import { DEVICES } from "../../../machine/expansion/catalog.ts";
import { cartBoard, type ExpansionSettings, settingsOf } from "../../../machine/expansion/settings.ts";
import { SettingField } from "../../widgets/setting-field.tsx";

/** A row for the cart's board, and for each built-in device that has settings on this console. */
export function DeviceSettings({ settings }: { settings: ExpansionSettings }): ReactNode {
  const cart = cartBoard(settings.cartType);
  return (
    <>
      <dt>Cart</dt>
      <dd className="row wrap" title={cart.summary}>
        {["cartType", ...Object.keys(settingsOf(cart))].map((name) => (
          <SettingField key={name} name={name} />
        ))}
      </dd>
      {DEVICES.map((device) => {
        const own = Object.entries(settingsOf(device));
        const names = own.filter(([, { onlyOn = settings.board }]) => onlyOn === settings.board);
        const isFitted = device.claims(settings).length > 0;
        return (
          names.length > 0 && (
            <Fragment key={device.id}>
              <dt>{device.name}</dt>
              <dd className="row wrap" title={device.summary}>
                {/* The first setting is the one that fits it. */}
                {names.map(([name], index) => (
                  <SettingField key={name} name={name} disabled={index > 0 && !isFitted} />
                ))}
              </dd>
            </Fragment>
          )
        );
      })}
    </>
  );
}

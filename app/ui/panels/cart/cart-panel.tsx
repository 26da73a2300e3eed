import { Download, Eject } from "lucide-react";
import { Fragment, type ReactNode } from "react";
import { HOOK_TITLES, type HookName } from "../../../debug/kernel/cart-hooks.ts";
import { cartBoard, PLAIN_CART } from "../../../machine/expansion/settings.ts";
import { formatSize, hex } from "../../../machine/format.ts";
import type { CartReport } from "../../../worker/devices.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox } from "../../kit/choice.tsx";
import { download } from "../../kit/download.ts";
import { EmptyState } from "../../kit/empty-state.tsx";
import { attempt } from "../../kit/notices.ts";
import { insertBlankCart } from "../../state/blank-cart.ts";
import { pickFiles } from "../../state/file-picker.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup, sendInput, useSetup } from "../../state/setup.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { SettingField } from "../../widgets/setting-field.tsx";
import { FlashSection } from "./flash-section.tsx";
import { LinkSection } from "./link-section.tsx";

function HookState({ name, cart }: { name: HookName; cart: CartReport }): ReactNode {
  const hook = name === "midBoot" ? null : cart.header.hooks[name];
  const entry = cart.entered[name];
  if (hook?.state === "mistyped") return <span className="error">mistyped ID, so never entered</span>;
  if (hook?.state === "absent" || (!hook && !entry)) return <span className="muted">none</span>;
  return (
    <>
      {hook ? <AddressLink address={hook.entry} to="code" /> : "COP0 breakpoint"}
      {hook?.jumpsTo && (
        <>
          {" → "}
          <AddressLink address={hook.jumpsTo} to="code" />
        </>
      )}{" "}
      {entry ? (
        <>
          <span className="ok">{entry.forced ? "forced" : "entered"}</span> at cycle{" "}
          <CycleLink cycle={entry.cycle} />
        </>
      ) : (
        <span className="warning">not entered</span>
      )}
    </>
  );
}

function Header({ cart }: { cart: CartReport }): ReactNode {
  return (
    <section className="section stack">
      <dl className="facts">
        {(Object.keys(HOOK_TITLES) as HookName[]).map((name) => (
          <Fragment key={name}>
            <dt>{HOOK_TITLES[name]}</dt>
            <dd data-hook={name}>
              <HookState name={name} cart={cart} />
            </dd>
          </Fragment>
        ))}
        {cart.header.message && (
          <>
            <dt>message</dt>
            <dd className="mono">{JSON.stringify(cart.header.message)}</dd>
          </>
        )}
      </dl>
      {cart.header.problems.map(({ message }) => (
        <p key={message} className="warning">
          {message}
        </p>
      ))}
    </section>
  );
}

function BoardMap({ title, cart: { board, base } }: { title: string; cart: CartReport }): ReactNode {
  return (
    <section className="section stack">
      <h3 className="heading">{title} map</h3>
      <dl className="facts">
        {board.map.map(({ start, length, kind, label }) => (
          <Fragment key={start}>
            <dt className="mono">
              <AddressLink address={base + start} />–{hex(base + start + length - 1)}
            </dt>
            <dd className={kind === "open" ? "muted" : undefined}>{label}</dd>
          </Fragment>
        ))}
      </dl>
      {board.bank && (
        <p>
          <span className="muted">Mapping register</span> <code>{hex(board.bank.value, 2)}h</code>:{" "}
          {board.bank.meaning}
        </p>
      )}
    </section>
  );
}

export function CartPanel(): ReactNode {
  const image = useSetup(({ setup }) => setup?.cart);
  const cart = useLive(() => worker.devices.cart(), []);
  const definition = cartBoard(useSetup(({ setup }) => setup?.expansion.cartType ?? PLAIN_CART));
  if (definition.holds === "nothing") {
    return (
      <EmptyState title={`The ${definition.name} board has no ROM`} action={<SettingField name="cartType" />}>
        {definition.summary} The Devices panel shows its registers.
      </EmptyState>
    );
  }
  if (image === null) {
    const actions = (
      <div className="row">
        <Button onClick={pickFiles}>Open a ROM…</Button>
        <Button onClick={insertBlankCart}>Insert blank flash</Button>
      </div>
    );
    return (
      <EmptyState title="No cart in EXP1" action={actions}>
        Drop a ROM anywhere on the page, or choose one from Examples.
      </EmptyState>
    );
  }
  if (!image || !cart) return null;
  const { board } = cart;
  const save = async (): Promise<void> =>
    download(
      image.name.includes(".") ? image.name : `${image.name}.rom`,
      new Uint8Array((await worker.devices.cartContents()) ?? []),
    );
  return (
    <>
      <div className="bar">
        <span className="clip">
          <strong>{image.name}</strong>{" "}
          {image.image.length > 0 && <span className="muted">{formatSize(image.image.length)}</span>}
        </span>
        <SettingField name="cartType" />
        {definition.holds === "flash" && <SettingField name="flash" />}
        {board.switchOn !== null && (
          <Checkbox checked={board.switchOn} onChange={(on) => sendInput({ kind: "cartSwitch", on })}>
            Switch
          </Checkbox>
        )}
        <Button icon={Download} title="Download what the cart holds now" onClick={() => attempt(save())} />
        <Button icon={Eject} title="Remove the cart" onClick={() => changeSetup({ cart: null })} />
      </div>
      {image.image.length > 0 ? (
        <Header cart={cart} />
      ) : (
        <p className="section muted">
          It started erased. Open a flasher as a program to write it, and reset to boot from it.
        </p>
      )}
      {board.flash.length > 0 && <FlashSection chips={board.flash} image={image} />}
      <BoardMap title={definition.name} cart={cart} />
      {board.link && <LinkSection link={board.link} />}
    </>
  );
}

import { Download, Eject } from "lucide-react";
import type { ReactNode } from "react";
import { formattedMemoryCard } from "../../../machine/chips/memory-card.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox, Select } from "../../kit/choice.tsx";
import { download } from "../../kit/download.ts";
import { attempt } from "../../kit/notices.ts";
import { insertBlankCart } from "../../state/blank-cart.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup, useSetup } from "../../state/setup.ts";
import { replaceSymbolFile, useSymbolFile } from "../../state/symbols.ts";
import { SettingField } from "../../widgets/setting-field.tsx";
import { DeviceSettings } from "./device-settings.tsx";
import { PortLines } from "./port-lines.tsx";

interface SlotProps {
  title: string;
  file: { name: string } | null;
  onEject(): void;
  children?: ReactNode;
}

function Slot({ title, file, onEject, children }: SlotProps): ReactNode {
  return (
    <>
      <dt>{title}</dt>
      <dd className="row">
        {file?.name ?? <span className="muted">{title === "BIOS" ? "built-in" : "none"}</span>}
        {children}
        {file && (
          <Button
            icon={Eject}
            title={`Remove the ${title === "BIOS" ? title : title.toLowerCase()}`}
            onClick={onEject}
          />
        )}
      </dd>
    </>
  );
}

function Files({ setup }: { setup: PortableSetup }): ReactNode {
  const symbols = useSymbolFile(({ file }) => file);
  const { memoryCard } = setup;
  const saveCard = async (name: string): Promise<void> =>
    download(name, new Uint8Array((await worker.devices.memoryCardContents()) ?? []));
  return (
    <dl className="facts">
      <Slot title="BIOS" file={setup.bios} onEject={() => changeSetup({ bios: null })} />
      <Slot title="Cart" file={setup.cart} onEject={() => changeSetup({ cart: null })}>
        {!setup.cart && <Button onClick={insertBlankCart}>Insert blank flash</Button>}
      </Slot>
      <Slot title="Program" file={setup.program} onEject={() => changeSetup({ program: null })} />
      <Slot title="Disc" file={setup.disc} onEject={() => changeSetup({ disc: null })} />
      <Slot title="Memory card" file={memoryCard} onEject={() => changeSetup({ memoryCard: null })}>
        {memoryCard ? (
          <Button
            icon={Download}
            title="Download the memory card"
            onClick={() => attempt(saveCard(memoryCard.name))}
          />
        ) : (
          <Button
            onClick={() => changeSetup({ memoryCard: { name: "card.mcd", image: formattedMemoryCard() } })}
          >
            Insert a blank one
          </Button>
        )}
      </Slot>
      <Slot title="Symbols" file={symbols} onEject={() => replaceSymbolFile(null)} />
    </dl>
  );
}

function Hardware({ setup }: { setup: PortableSetup }): ReactNode {
  return (
    <dl className="facts">
      <dt>Console</dt>
      <dd className="row wrap">
        <SettingField name="board" />
        <Select
          label="Video"
          value={setup.video}
          options={["ntsc", "pal"] as const}
          describe={(video) => video.toUpperCase()}
          onChange={(video) => changeSetup({ video })}
        />
      </dd>
      <DeviceSettings settings={setup.expansion} />
      <dt>Boot</dt>
      <dd className="stack">
        <Checkbox checked={setup.forceHooks} onChange={(forceHooks) => changeSetup({ forceHooks })}>
          Enter the cart's hooks even if the BIOS does not
        </Checkbox>
        <Checkbox checked={setup.kernelTty} onChange={(kernelTty) => changeSetup({ kernelTty })}>
          Turn on the BIOS's own TTY driver, through C(1Bh)
        </Checkbox>
      </dd>
    </dl>
  );
}

export function BoardPanel(): ReactNode {
  const setup = useSetup((state) => state.setup);
  if (!setup) return null;
  return (
    <>
      <section className="section stack">
        <h3 className="heading">Plugged in</h3>
        <Files setup={setup} />
      </section>
      <section className="section stack">
        <h3 className="heading">Hardware: a change resets the machine</h3>
        <Hardware setup={setup} />
      </section>
      <PortLines />
    </>
  );
}

import { Download, Eject } from "lucide-react";
import type { ReactNode } from "react";
import { formattedMemoryCard } from "../../../machine/chips/memory-card.ts";
import {
  BOARDS,
  DUART_PACKAGES,
  type ExpansionSettings,
  FLASH_CHIP_COUNTS,
  REDUX_PORT_MODES,
  ROM_WIDTHS,
  XPLORER_SRAM_KIB,
} from "../../../machine/expansion/settings.ts";
import type { PortableSetup } from "../../../worker/portable-setup.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox, Select } from "../../kit/choice.tsx";
import { download } from "../../kit/download.ts";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { changeSetup, useSetup } from "../../state/setup.ts";
import { replaceSymbolFile, useSymbolFile } from "../../state/symbols.ts";
import { BoardChoice } from "../../widgets/board-choice.tsx";
import { NumberInput } from "../../widgets/value-input.tsx";
import { Ports } from "./ports.tsx";

const BOARD_TITLES = { retail: "Retail, 2 MiB", "dtl-h2000": "DTL-H2000, 8 MiB" };
const REDUX_TITLES = { window: "Inside EXP2's window", always: "Always", off: "Off" };

function refit(expansion: Partial<ExpansionSettings>): void {
  void changeSetup({ expansion });
}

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
      <Slot title="Cart" file={setup.cart} onEject={() => changeSetup({ cart: null })} />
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

function CartSettings({ settings }: { settings: ExpansionSettings }): ReactNode {
  const { cartType } = settings;
  if (cartType === "rom") {
    return (
      <Select
        label="ROM width"
        value={settings.romWidth}
        options={ROM_WIDTHS}
        describe={(bits) => `${bits}-bit`}
        onChange={(romWidth) => refit({ romWidth })}
      />
    );
  }
  return (
    <>
      <Select
        label="Flash chips"
        value={settings.flashChips}
        options={[null, ...FLASH_CHIP_COUNTS]}
        describe={(chips) => ["Chips as needed", "One chip", "Two chips"][chips ?? 0]}
        onChange={(flashChips) => refit({ flashChips })}
      />
      {cartType === "xplorer" && (
        <Select
          label="SRAM"
          value={settings.xplorerSramKiB}
          options={XPLORER_SRAM_KIB}
          describe={(size) => `${size} KiB SRAM`}
          onChange={(xplorerSramKiB) => refit({ xplorerSramKiB })}
        />
      )}
      <Checkbox checked={settings.cartSwitch} onChange={(cartSwitch) => refit({ cartSwitch })}>
        Switch on at reset
      </Checkbox>
    </>
  );
}

function Hardware({ setup }: { setup: PortableSetup }): ReactNode {
  const { expansion: settings } = setup;
  return (
    <dl className="facts">
      <dt>Console</dt>
      <dd className="row wrap">
        <Select
          label="Console"
          value={settings.board}
          options={BOARDS}
          describe={(board) => BOARD_TITLES[board]}
          onChange={(board) => refit({ board })}
        />
        <Select
          label="Video"
          value={setup.video}
          options={["ntsc", "pal"] as const}
          describe={(video) => video.toUpperCase()}
          onChange={(video) => changeSetup({ video })}
        />
        {settings.board === "dtl-h2000" && (
          <>
            DIP at reset{" "}
            <NumberInput
              label="DIP switch at reset"
              value={settings.dip}
              digits={2}
              onCommit={(dip) => refit({ dip })}
            />
          </>
        )}
      </dd>
      <dt>Cart</dt>
      <dd className="row wrap">
        <BoardChoice />
        <CartSettings settings={settings} />
      </dd>
      <dt>DUART</dt>
      <dd className="row wrap">
        <Select
          label="DUART"
          value={settings.duart}
          options={DUART_PACKAGES}
          describe={(pins) => (pins === "none" ? "None" : `SCN2681, ${pins}`)}
          onChange={(duart) => refit({ duart })}
        />
        <Checkbox
          checked={settings.duartIrq}
          disabled={settings.duart === "none"}
          onChange={(duartIrq) => refit({ duartIrq })}
        >
          Wired to /IRQ10
        </Checkbox>
      </dd>
      <dt>Redux ports</dt>
      <dd>
        <Select
          label="Redux ports"
          value={settings.reduxPorts}
          options={REDUX_PORT_MODES}
          describe={(mode) => REDUX_TITLES[mode]}
          onChange={(reduxPorts) => refit({ reduxPorts })}
        />
      </dd>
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
      <Ports />
    </>
  );
}

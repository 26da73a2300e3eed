import type { ReactNode } from "react";
import type { DuartChannelName } from "../../../machine/expansion/duart/inputs.ts";
import type { DuartChannelView, ReceivedCharacter } from "../../../machine/expansion/view.ts";
import { count, hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { Flash } from "../../kit/flash.tsx";
import { Menu } from "../../kit/menu.tsx";
import type { MenuItem } from "../../kit/menu-items.ts";
import { sendInput } from "../../state/setup.ts";
import { pickFile } from "../../widgets/pick-file.ts";

const MAX_FILE_BYTES = 4 * 1024 * 1024;
/** "U": its bits alternate, which shows well on the analyser. */
const TEST_BYTE = 0x55;

function Cell({
  name,
  byte,
  faults = "",
}: {
  name: string;
  byte?: number | null;
  faults?: string;
}): ReactNode {
  return (
    <span className={`byte-cell mono ${faults ? "error" : ""}`} title={name}>
      {byte === null || byte === undefined ? <span className="muted">··</span> : hex(byte, 2)}
      {faults && ` ${faults}`}
    </span>
  );
}

function Received({ name, character }: { name: string; character?: ReceivedCharacter | null }): ReactNode {
  const faults = [
    character?.parityError && "parity",
    character?.framingError && "framing",
    character?.break && "break",
  ];
  return <Cell name={name} byte={character?.byte} faults={faults.filter(Boolean).join(" ")} />;
}

function sendItems(channel: DuartChannelName): MenuItem[] {
  const file = async (): Promise<number[]> => [...(await pickFile(MAX_FILE_BYTES)).bytes];
  const byte = TEST_BYTE;
  return [
    {
      label: "A break",
      description: "Holds the line low for two characters.",
      run: () => sendInput({ kind: "break", channel }),
    },
    {
      label: "A byte with bad parity",
      description: "55h",
      run: () => sendInput({ kind: "badParity", channel, byte }),
    },
    {
      label: "A byte with no stop bit",
      description: "55h",
      run: () => sendInput({ kind: "badFraming", channel, byte }),
    },
    {
      label: "A multidrop address",
      description: "55h",
      run: () => sendInput({ kind: "multidropAddress", channel, byte }),
    },
    "separator",
    {
      label: "A file, paced…",
      description: "As fast as the program takes it. Nothing is lost.",
      run: async () => sendInput({ kind: "type", channel, bytes: await file() }),
    },
    {
      label: "A file, obeying RTS…",
      run: async () => sendInput({ kind: "send", channel, bytes: await file(), obeyRts: true }),
    },
    {
      label: "A file, back to back…",
      description: "A slow program overruns.",
      run: async () => sendInput({ kind: "send", channel, bytes: await file() }),
    },
  ];
}

export function ChannelSection({
  name,
  channel,
}: {
  name: DuartChannelName;
  channel: DuartChannelView;
}): ReactNode {
  const { transmitter: tx, receiver: rx } = channel;
  const title = `Channel ${name.slice(-1)}`;
  const txState = [
    tx.enabled ? "on" : "off",
    tx.sendingBreak && "sending a break",
    tx.waitingForCts && "waiting for CTS",
  ];
  return (
    <section className="section stack" aria-label={title}>
      <div className="row">
        <h3 className="heading nowrap">{title}</h3>
        <strong className="clip">
          <Flash value={channel.format} />
        </strong>
        {channel.mode !== "normal" && <span className="badge">{channel.mode}</span>}
        <Menu items={() => sendItems(name)}>Send</Menu>
      </div>
      <dl className="facts">
        <dt>Tx</dt>
        <dd>
          <Cell name="Holding register" byte={tx.holding} />→{" "}
          <Cell name="Shift register" byte={tx.shifting} /> {txState.filter(Boolean).join(", ")}
        </dd>
        <dt>Rx</dt>
        <dd>
          {[0, 1, 2].map((place) => (
            <Received key={place} name={`FIFO, place ${place + 1}`} character={rx.fifo[place]} />
          ))}
          ←{" "}
          {rx.shiftRegister ? (
            <Received name="Shift register" character={rx.shiftRegister} />
          ) : (
            <Cell name="Shift register" byte={rx.arriving} />
          )}{" "}
          {rx.enabled ? "on" : "off"}
          {rx.overrun && <span className="error">, overrun</span>}
          {rx.inBreak && ", in a break"}
        </dd>
      </dl>
      {channel.waiting > 0 && (
        <p className="row">
          {count(channel.waiting, "byte")} still to send
          <Button onClick={() => sendInput({ kind: "cancelTyping", channel: name })}>Cancel</Button>
        </p>
      )}
    </section>
  );
}

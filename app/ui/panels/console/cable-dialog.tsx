import { type ReactNode, useState } from "react";
import { BUILT_IN_CHANNELS } from "../../../machine/channels.ts";
import type { Channel } from "../../../machine/probe.ts";
import { Button } from "../../kit/button.tsx";
import { Checkbox, Select } from "../../kit/choice.tsx";
import { Dialog } from "../../kit/dialog.tsx";
import { closeDialog, openDialog } from "../../kit/dialogs.ts";
import { messageOf } from "../../kit/notices.ts";
import { useCables } from "../../state/cables/cables.ts";
import { claimRelay } from "../../state/cables/relay.ts";
import { hasWebSerial, type LineFormat, wireToPort } from "../../state/cables/web-serial.ts";
import { NumberInput } from "../../widgets/value-input.tsx";

const MAX_BAUD = 12_000_000;

/** The next port most likely wants the same. */
let lastFormat: LineFormat = {
  baudRate: 115200,
  dataBits: 8,
  parity: "none",
  stopBits: 1,
  flowControl: "none",
};

function Relayed({ channel }: { channel: Channel }): ReactNode {
  const relay = useCables((cables) => cables.relay);
  const line = relay?.lines.find((each) => each.channel === channel.name);
  if (!line) {
    const isBuiltIn = BUILT_IN_CHANNELS.some(({ name }) => name === channel.name);
    return (
      <p>
        To reach this channel on a TCP port, serve the page with{" "}
        <code>pioscope serve --serial {isBuiltIn ? channel.name : `"device:${channel.name}"`}=2323</code>.
      </p>
    );
  }
  return (
    <>
      <p>
        Its raw bytes are on <code>127.0.0.1:{line.port}</code>, where{" "}
        {line.hasClient ? "a client is connected" : "no client is connected"}. For a program that wants a
        device file:
      </p>
      <p>
        <code>socat PTY,link=/tmp/psx,rawer TCP:127.0.0.1:{line.port}</code>
      </p>
      {!relay?.isYours && (
        <p className="row">
          Another tab has the port. <Button onClick={claimRelay}>Use it here</Button>
        </p>
      )}
    </>
  );
}

function PortChoice({ channel }: { channel: Channel }): ReactNode {
  const [format, setFormat] = useState(lastFormat);
  const [refusal, setRefusal] = useState("");
  const change = (changes: Partial<LineFormat>): void => {
    lastFormat = { ...format, ...changes };
    setFormat(lastFormat);
  };
  const choose = (): void => {
    setRefusal("");
    wireToPort(channel.name, lastFormat).catch((error) => setRefusal(messageOf(error)));
  };
  return (
    <>
      <p>Give the port the rate and format of what is plugged into it.</p>
      <div className="row">
        <NumberInput
          label="Baud rate"
          min={1}
          max={MAX_BAUD}
          value={format.baudRate}
          onCommit={(baudRate) => change({ baudRate })}
        />
        baud
        <Select
          label="Data bits"
          value={format.dataBits}
          options={[8, 7] as const}
          describe={(bits) => `${bits} bits`}
          onChange={(dataBits) => change({ dataBits })}
        />
        <Select
          label="Parity"
          value={format.parity}
          options={["none", "even", "odd"] as const}
          describe={(parity) => `${parity === "none" ? "no" : parity} parity`}
          onChange={(parity) => change({ parity })}
        />
        <Select
          label="Stop bits"
          value={format.stopBits}
          options={[1, 2] as const}
          describe={(bits) => `${bits} stop`}
          onChange={(stopBits) => change({ stopBits })}
        />
        <Checkbox
          checked={format.flowControl === "hardware"}
          onChange={(isOn) => change({ flowControl: isOn ? "hardware" : "none" })}
        >
          RTS/CTS
        </Checkbox>
      </div>
      <div className="row">
        <Button variant="primary" onClick={choose}>
          Choose a port…
        </Button>
      </div>
      <p className="error" role="alert" hidden={!refusal}>
        {refusal}
      </p>
    </>
  );
}

function RealPort({ channel }: { channel: Channel }): ReactNode {
  const wire = useCables(({ wired }) => wired.get(channel.name));
  if (!hasWebSerial()) return <p>This browser has no Web Serial. Chrome and Edge on a desktop have it.</p>;
  if (!wire) return <PortChoice channel={channel} />;
  return (
    <p className="row">
      Wired to a port at {wire.format}. <Button onClick={() => wire.unwire()}>Disconnect</Button>
    </p>
  );
}

export function showCableDialog(channel: Channel): void {
  openDialog(
    <Dialog title={`A cable on ${channel.title}`} onClose={closeDialog}>
      <div className="stack cable-dialog">
        <h3 className="heading">To a program on this computer</h3>
        <Relayed channel={channel} />
        <h3 className="heading">To a real serial port</h3>
        <RealPort channel={channel} />
      </div>
    </Dialog>,
  );
}

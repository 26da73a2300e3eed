import type { ReactNode } from "react";
import type { LinkView } from "../../../machine/expansion/view.ts";
import { count, hex } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { attempt } from "../../kit/notices.ts";
import { worker } from "../../state/link/worker.ts";
import { sendInput } from "../../state/setup.ts";
import { parseBytes, parseNumber } from "../../widgets/parse-number.ts";
import { pickFile } from "../../widgets/pick-file.ts";
import { TextInput } from "../../widgets/value-input.tsx";

const MAX_FILE_BYTES = 4 * 1024 * 1024;
const SHOWN_BYTES = 48;

async function sendFile(): Promise<void> {
  await worker.run.input({ kind: "linkSend", bytes: [...(await pickFile(MAX_FILE_BYTES)).bytes] });
}

/** The PC at the other end of the cart's DB25 cable. */
export function LinkSection({ link }: { link: LinkView }): ReactNode {
  const waiting = link.waitingToSend + link.waitingToReceive;
  const traffic = link.traffic
    .slice(-SHOWN_BYTES)
    .map(({ from, byte }) => (from === "pc" ? "→" : "←") + hex(byte, 2));
  return (
    <section className="section stack">
      <h3 className="heading">
        PC link: {link.protocol === "xplorer" ? "Xplorer parallel port" : "Comms Link"}
      </h3>
      <div className="row wrap">
        <TextInput
          label="Bytes to send"
          placeholder='Send 57 3C, or "text"'
          value=""
          onCommit={(text) => worker.run.input({ kind: "linkSend", bytes: parseBytes(text) })}
        />
        <TextInput
          label="Number of bytes to receive"
          placeholder="Receive n bytes"
          size={15}
          value=""
          onCommit={(text) =>
            worker.run.input({ kind: "linkReceive", count: parseNumber(text, 10, 1, MAX_FILE_BYTES) })
          }
        />
        <Button onClick={() => attempt(sendFile())}>Send a file…</Button>
        <Button disabled={link.peer === "none"} onClick={() => sendInput({ kind: "linkUnplug" })}>
          Unplug
        </Button>
      </div>
      <p className="muted">
        The PC has sent {count(link.sent, "byte")} and received {count(link.received, "byte")}
        {waiting > 0 && `, with ${waiting} to go`}.
      </p>
      {traffic.length > 0 && (
        <p className="mono" title="→ is from the PC, and ← from the console">
          {traffic.join(" ")}
        </p>
      )}
    </section>
  );
}

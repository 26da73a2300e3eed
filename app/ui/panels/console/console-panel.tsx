import "./console.css";
import type { Terminal } from "@xterm/xterm";
import { Copy, Download, Monitor, Search } from "lucide-react";
import { lazy, type ReactNode, Suspense, useEffect, useRef, useState } from "react";
import { TTY_LOG_BYTES } from "../../../debug/tty-log.ts";
import type { Channel, TtyChannel } from "../../../machine/probe.ts";
import { Button } from "../../kit/button.tsx";
import { copyText } from "../../kit/copy.ts";
import { download } from "../../kit/download.ts";
import { keyName } from "../../kit/keys.ts";
import { attempt } from "../../kit/notices.ts";
import { usePanelVisible } from "../../kit/panel-visible.ts";
import { useDevices } from "../../state/devices.ts";
import { worker } from "../../state/link/worker.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { sendInput, useSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";
import { CableButton } from "./cable-button.tsx";
import { speakingChannel, useChosenChannel } from "./channels.ts";
import { feedTerminal } from "./screen-feed.ts";
import { attachTerminal } from "./terminal.ts";

const SearchBar = lazy(async () => ({ default: (await import("./search-bar.tsx")).SearchBar }));

async function wholeLog(channel: TtyChannel): Promise<Uint8Array<ArrayBuffer>> {
  return new Uint8Array((await worker.console.read(channel, 0, TTY_LOG_BYTES)).bytes);
}

function ChannelTab({
  channel: { name: channel, title },
  isShown,
}: {
  channel: Channel;
  isShown: boolean;
}): ReactNode {
  const hasText = useStatus(({ printed }) => printed[channel] > 0);
  const hint = channel === "kernel" ? "What was passed to the kernel's output calls, on any BIOS. " : "";
  return (
    <Button
      variant="quiet"
      pressed={isShown}
      className={hasText && !isShown ? "unread" : ""}
      aria-label={title}
      title={`${hint}${hasText ? "It holds text." : "Nothing has been printed here."}`}
      onClick={() => useChosenChannel.setState({ chosen: channel })}
    >
      {title}
    </Button>
  );
}

/** A cart with a menu of its own prints nothing, and an empty terminal would look like a hang. */
function PictureHint({ channel }: { channel: TtyChannel }): ReactNode {
  const isWanted = useStatus(({ showsPicture, printed }) => showsPicture && !(printed[channel] > 0));
  if (!isWanted) return null;
  return (
    <p className="row picture-hint">
      <span className="muted">Nothing has been printed here, but the display is on.</span>
      <Button icon={Monitor} onClick={() => showPanel("screen")}>
        Show the picture
      </Button>
    </p>
  );
}

export function ConsolePanel(): ReactNode {
  const isBuiltInBios = useSetup(({ setup }) => !setup?.bios);
  const channels = useDevices((state) => state.channels);
  const speaking = useStatus(({ printed }) => speakingChannel(printed, channels, isBuiltInBios));
  const channel = useChosenChannel(({ chosen }) => chosen) ?? speaking;
  const shown = channels.find(({ name }) => name === channel);
  const takesInput = shown?.takesInput;
  const visible = usePanelVisible();
  const host = useRef<HTMLDivElement>(null);
  const [terminal, setTerminal] = useState<Terminal>();
  const [searching, setSearching] = useState(false);

  useEffect(() => {
    const attached = attachTerminal(host.current as HTMLElement);
    attached.attachCustomKeyEventHandler((event) => {
      const name = keyName(event);
      if (name === "Ctrl+F") {
        event.preventDefault();
        setSearching(true);
      }
      // The browser copies and pastes for the keys that the terminal leaves alone.
      return !(name === "Ctrl+F" || name === "Ctrl+V" || (name === "Ctrl+C" && attached.hasSelection()));
    });
    if (document.activeElement === document.body) attached.focus();
    setTerminal(attached);
  }, []);

  useEffect(
    () => (terminal && visible ? feedTerminal(terminal, channel) : undefined),
    [terminal, channel, visible],
  );

  useEffect(() => {
    if (!terminal || !takesInput) return undefined;
    const typing = terminal.onData((text) =>
      sendInput({ kind: "type", channel, bytes: [...new TextEncoder().encode(text)] }),
    );
    return () => typing.dispose();
  }, [terminal, channel, takesInput]);

  const copy = async (): Promise<void> => {
    if (terminal?.hasSelection()) await copyText(terminal.getSelection(), "the selection");
    else await copyText(new TextDecoder().decode(await wholeLog(channel)), "the console's text");
  };
  const save = async (): Promise<void> => download(`${channel}.txt`, await wholeLog(channel));
  const endSearch = (): void => {
    setSearching(false);
    terminal?.focus();
  };

  return (
    <div className="column">
      <div className="bar">
        <fieldset className="segmented" aria-label="Channel">
          {channels.map((each) => (
            <ChannelTab key={each.name} channel={each} isShown={each.name === channel} />
          ))}
        </fieldset>
        <span className="clip muted">{takesInput ? "" : "output only"}</span>
        {shown && <CableButton channel={shown} />}
        <Button
          icon={Search}
          title="Search (Ctrl+F)"
          pressed={searching}
          onClick={() => setSearching(!searching)}
        />
        <Button icon={Copy} title="Copy the selection, or everything" onClick={() => attempt(copy())} />
        <Button icon={Download} title="Save as a file" onClick={() => attempt(save())} />
      </div>
      <Suspense>{searching && terminal && <SearchBar terminal={terminal} onClose={endSearch} />}</Suspense>
      <div ref={host} className="terminal-host" data-testid="terminal" data-channel={channel} />
      <PictureHint channel={channel} />
    </div>
  );
}

import { Plug } from "lucide-react";
import type { ReactNode } from "react";
import type { Channel } from "../../../machine/probe.ts";
import { Button } from "../../kit/button.tsx";
import { attempt } from "../../kit/notices.ts";
import { type Cables, useCables } from "../../state/cables/cables.ts";

/** Where the channel leads, in a few words. Empty if nowhere. */
function summarise({ relay, wired }: Cables, channel: string): string {
  const line = relay?.lines.find((each) => each.channel === channel);
  const state = !relay?.isYours ? "other tab" : line?.hasClient ? "connected" : "listening";
  return [line && `:${line.port} ${state}`, wired.get(channel)?.format].filter(Boolean).join(" · ");
}

export function CableButton({ channel }: { channel: Channel }): ReactNode {
  const summary = useCables((cables) => summarise(cables, channel.name));
  const show = async (): Promise<void> => (await import("./cable-dialog.tsx")).showCableDialog(channel);
  return (
    <Button
      icon={Plug}
      variant="quiet"
      title={`Cable: join ${channel.title} to an uploader or a real port`}
      data-testid="cable"
      onClick={() => attempt(show())}
    >
      {summary}
    </Button>
  );
}

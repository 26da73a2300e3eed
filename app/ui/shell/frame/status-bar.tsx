import { TriangleAlert } from "lucide-react";
import type { ReactNode } from "react";
import type { Stop } from "../../../debug/debugger.ts";
import { count } from "../../../machine/format.ts";
import { Button } from "../../kit/button.tsx";
import { CommandButton } from "../../kit/command-button.tsx";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { showPanel } from "../../state/panel-requests.ts";
import { useSetup } from "../../state/setup.ts";
import { useStatus } from "../../state/status.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { duration } from "../../widgets/units.ts";
import { COMMANDS } from "../commands.ts";
import { WalkOffer } from "../walks/walk-offer.tsx";

const WRITERS = {
  cpu: "This instruction wrote it last.",
  dma: "DMA wrote it last, just before this instruction.",
  user: "You wrote it last, here.",
  loader: "The program loader wrote it last, here.",
};

function describeStop(stop: Stop | null): string {
  switch (stop?.reason) {
    case "breakpoint":
      return `${stop.text}.`.replace(/\.\.$/, ".");
    case "exit":
      return `The program has exited with code ${stop.code}. Reset, or go back.`;
    case "break":
      return "The program wrote to the debug-break port.";
    case "crash":
      return `The console has crashed. ${stop.explanation}`;
    case "start":
      return "History starts here.";
    case "no-access":
      return "History holds no earlier such access.";
    case "written":
      return stop.by ? WRITERS[stop.by] : "Nothing has written there since history began.";
    default:
      return "";
  }
}

function Running(): ReactNode {
  const spin = useLive(() => worker.logs.spin(), []);
  const travelling = useStatus((status) => status.travelling);
  if (travelling) return <span className="clip">Replaying history…</span>;
  return (
    <span className="clip">Running{spin && <span className="muted">, and waiting on {spin.text}</span>}</span>
  );
}

function Paused(): ReactNode {
  const pc = useStatus((status) => status.pc);
  const stop = useStatus((status) => status.stop);
  const text = describeStop(stop);
  return (
    <span className="clip" title={text}>
      Paused at <AddressLink address={pc} to="code" />{" "}
      <span className={stop?.reason === "crash" ? "error" : "warning"}>{text}</span>
    </span>
  );
}

function InThePast(): ReactNode {
  const behind = useStatus(({ running, cycle, historyEnd }) => (running ? 0 : historyEnd - cycle));
  if (behind === 0) return null;
  return <CommandButton command={COMMANDS.toEnd}>{duration(behind)} in the past</CommandButton>;
}

export function StatusBar(): ReactNode {
  const running = useStatus((status) => status.running);
  const problems = useStatus((status) => status.problemCount);
  const setup = useSetup((state) => state.setup);
  const fitted = [
    setup?.bios?.name ?? "Built-in BIOS",
    setup?.cart?.name,
    setup?.program?.name,
    setup?.disc?.name,
  ];
  return (
    <footer className="status-bar">
      {running ? <Running /> : <Paused />}
      <InThePast />
      {problems > 0 && (
        <Button
          variant="quiet"
          className="warning"
          icon={TriangleAlert}
          onClick={() => showPanel("problems")}
        >
          {count(problems, "problem")}
        </Button>
      )}
      <WalkOffer />
      <Button
        variant="quiet"
        className="muted fitted"
        title="What is plugged in"
        onClick={() => showPanel("board")}
      >
        <span className="clip">{fitted.filter(Boolean).join(" · ")}</span>
      </Button>
    </footer>
  );
}

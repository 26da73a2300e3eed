import type { ReactNode } from "react";
import { BUS_DEVICE_INFO } from "../../../machine/bus/control-registers.ts";
import { explainSegment, PHASE_TITLES } from "../../../machine/bus/phases.ts";
import {
  beatsOf,
  directionOf,
  isAddressed,
  isDma,
  segmentAt,
  segmentsOf,
} from "../../../machine/bus/waveform.ts";
import type { Capture } from "../../state/capture/capture.ts";
import { useIoMap } from "../../state/io-map.ts";
import { useLive } from "../../state/link/use-live.ts";
import { worker } from "../../state/link/worker.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { KIND_TITLES } from "../../widgets/filter-fields.tsx";
import { LineOfCode } from "../../widgets/line-link.tsx";

function Maker({ pc }: { pc: number }): ReactNode {
  const [line] =
    useLive(
      () => worker.cpu.listing(pc, 1),
      [pc],
      ({ resets }) => resets,
    ) ?? [];
  return (
    <AddressLink address={pc} to="code">
      {line?.address === pc && line.word !== null ? `${line.mnemonic} ${line.operands}` : undefined}
    </AddressLink>
  );
}

/** What is on the bus in one cycle, and which register field made that phase as long as it is. */
export function Explanation({ capture, cycle }: { capture: Capture; cycle: number }): ReactNode {
  const ioMap = useIoMap();
  const access = capture.accessAt(cycle);
  const segment = access && segmentAt(segmentsOf(access), cycle - access.start);
  if (!access || !segment) return <span className="clip muted">The system bus is idle in this cycle.</span>;
  const { device, kind, size, address, pc } = access;
  const register = ioMap.at(address, directionOf(kind));
  const unknown = isAddressed(access) ? "" : " What the address and /CS do in this DMA is unknown.";
  const why = explainSegment(access, segment) + unknown;
  return (
    <>
      <span className="clip" title={why}>
        {BUS_DEVICE_INFO[device].title} {size * 8}-bit {KIND_TITLES[kind]}
        {isAddressed(access) && (
          <>
            {" "}
            at <AddressLink address={address} />
            {register && ` (${register.name})`}
          </>
        )}
        , beat {segment.beat + 1} of {beatsOf(access)}, <strong>{PHASE_TITLES[segment.phase]}</strong>: {why}
      </span>
      {!isDma(kind) && <LineOfCode pc={pc} />}
      {!isDma(kind) && <Maker pc={pc} />}
    </>
  );
}

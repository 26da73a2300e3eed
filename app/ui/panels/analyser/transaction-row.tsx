import type { ReactNode } from "react";
import { BUS_DEVICE_INFO } from "../../../machine/bus/control-registers.ts";
import { COST_FIGURES, transactionCost } from "../../../machine/bus/cost-table.ts";
import type { Transaction } from "../../../machine/bus/trace.ts";
import { accessValue, directionOf, isAddressed, isDma } from "../../../machine/bus/waveform.ts";
import { hex } from "../../../machine/format.ts";
import { useIoMap } from "../../state/io-map.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { CycleLink } from "../../widgets/cycle-link.tsx";
import { KIND_TITLES } from "../../widgets/filter-fields.tsx";
import { LineOfCode } from "../../widgets/line-link.tsx";
import { duration, grouped } from "../../widgets/units.ts";

const COMPACT = new Intl.NumberFormat("en-US", { notation: "compact" });

export function TransactionHead(): ReactNode {
  return (
    <div className="transaction transaction-head mono muted" aria-hidden>
      <span className="number">Cycle</span>
      <span>Access</span>
      <span>Address</span>
      <span className="number">Value</span>
      <span>Cost</span>
      <span className="wide">By</span>
    </div>
  );
}

interface TransactionRowProps {
  transaction: Transaction;
  /** What it asks of the cart's flash. */
  command: string | null;
  row: number;
  isSelected: boolean;
  onSelect(): void;
}

export function TransactionRow({
  transaction,
  command,
  row,
  isSelected,
  onSelect,
}: TransactionRowProps): ReactNode {
  const { start, device, kind, address, size, pc, repeats, period } = transaction;
  const { cycles, figure } = transactionCost(transaction);
  const byCpu = !isDma(kind);
  const hasAddress = isAddressed(transaction);
  const ioMap = useIoMap();
  const register = hasAddress ? ioMap.at(address, directionOf(kind))?.name : undefined;
  const again = repeats > 0 ? `, and ${grouped(repeats)} times more, every ${period} cycles` : "";
  return (
    // biome-ignore lint/a11y/useSemanticElements: a table cannot be laid out by a container query
    <div
      className={`transaction mono${command ? " has-command" : ""}`}
      role="row"
      tabIndex={-1}
      aria-rowindex={row + 1}
      aria-selected={isSelected}
      onPointerDown={onSelect}
    >
      {[
        ["number", <CycleLink key="cycle" tabIndex={-1} cycle={start} pc={byCpu ? pc : undefined} />],
        ["", `${BUS_DEVICE_INFO[device].title} ${KIND_TITLES[kind]}`],
        hasAddress
          ? [
              "",
              <AddressLink
                key="address"
                tabIndex={-1}
                address={address}
                to={kind === "fetch" ? "code" : "memory"}
              >
                {register}
              </AddressLink>,
              register && `${register}, at ${hex(address)}h`,
            ]
          : ["muted", "unknown"],
        ["number", hex(accessValue(transaction), size * 2)],
        [
          "cost",
          `${cycles} cyc${repeats > 0 ? ` ×${COMPACT.format(repeats + 1)}` : ""}`,
          `${cycles} cycles, ${duration(cycles)}${again}. ${COST_FIGURES[figure].includes}`,
        ],
        [
          "wide",
          byCpu && (
            <LineOfCode key="pc" tabIndex={-1} pc={pc}>
              <AddressLink tabIndex={-1} address={pc} to="code" />
            </LineOfCode>
          ),
        ],
        command ? ["command", command, command] : ["wide muted", register && hex(address)],
      ].map(([look, content, title], column) => (
        // biome-ignore lint/suspicious/noArrayIndexKey lint/a11y/useSemanticElements lint/a11y/useFocusableInteractive: fixed columns of a grid that takes the keys itself
        <span key={column} role="gridcell" className={look as string} title={title as string | undefined}>
          {content}
        </span>
      ))}
    </div>
  );
}

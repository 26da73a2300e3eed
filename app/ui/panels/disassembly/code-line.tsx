import type { ReactNode } from "react";
import type { ListingLine } from "../../../debug/listing.ts";
import { hex } from "../../../machine/format.ts";
import { AddressLink } from "../../widgets/address-link.tsx";
import { TextInput } from "../../widgets/value-input.tsx";

interface CodeLineProps {
  line: ListingLine;
  isCurrent: boolean;
  isSelected: boolean;
  isEditing: boolean;
  hasBreakpoint: boolean;
  onSelect(): void;
  onEdit(editing: boolean): void;
  onToggle(): void;
}

function Instruction({ line }: { line: ListingLine }): ReactNode {
  const { word, mnemonic, operands, target, reaches, inDelaySlot, stale } = line;
  if (word === null) return <span className="muted">nothing mapped</span>;
  const cut = target === null ? operands.length : operands.lastIndexOf(" ") + 1;
  return (
    <span className="clip" style={{ whiteSpace: "pre" }}>
      <span className="code-mnemonic">{`${inDelaySlot ? " " : ""}${mnemonic}`.padEnd(6)} </span>
      {operands.slice(0, cut)}
      {target !== null && (
        <AddressLink address={target} to="code">
          {operands.slice(cut)}
        </AddressLink>
      )}
      {reaches && (
        <span className="muted">
          {"  # "}
          <AddressLink address={reaches.address}>{reaches.name ?? undefined}</AddressLink>
        </span>
      )}
      {stale && (
        <span
          className="warning"
          title="The cache holds this instruction, and memory holds another. Flush the cache."
        >
          {"  stale"}
        </span>
      )}
    </span>
  );
}

export function CodeLine(props: CodeLineProps): ReactNode {
  const { line, isCurrent, isSelected, isEditing, hasBreakpoint, onSelect, onEdit, onToggle } = props;
  const { address, word, label } = line;
  return (
    <>
      {label && <div className="code-label">{label}:</div>}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: the listing takes the keys for its lines */}
      <div
        className={`code-line ${isCurrent ? "code-current" : ""} ${isSelected ? "code-selected" : ""}`}
        aria-current={isCurrent ? "step" : undefined}
        onPointerDown={onSelect}
        onDoubleClick={() => onEdit(true)}
      >
        <button
          type="button"
          className="code-gutter"
          tabIndex={-1}
          aria-label={`Breakpoint at ${hex(address)}`}
          aria-pressed={hasBreakpoint}
          onClick={onToggle}
          onDoubleClick={(event) => event.stopPropagation()}
        >
          {isCurrent && "▶"}
        </button>
        <span className="muted">{hex(address)}</span>
        <span className="muted code-word">{word === null ? "--------" : hex(word)}</span>
        {isEditing ? (
          <TextInput
            autoFocus
            label={`Instruction at ${hex(address)}`}
            value={`${line.mnemonic} ${line.operands}`.trim()}
            onCommit={async (text) => (await import("./patch.ts")).patch(address, text)}
            onDone={() => onEdit(false)}
          />
        ) : (
          <Instruction line={line} />
        )}
      </div>
    </>
  );
}

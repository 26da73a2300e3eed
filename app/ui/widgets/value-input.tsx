import { type ComponentProps, type ReactNode, useState } from "react";
import { hex } from "../../machine/format.ts";
import { useFlash } from "../kit/flash.tsx";
import { messageOf } from "../kit/notices.ts";
import { worker } from "../state/link/worker.ts";
import { parseNumber } from "./parse-number.ts";

interface TextInputProps extends Omit<ComponentProps<"input">, "value" | "onChange"> {
  /** Its accessible name. */
  label: string;
  /** Shown while the user is not typing. */
  value: string;
  /** Looks like plain text until it is hovered or focused. */
  inline?: boolean;
  /** On Enter, or on leaving after a change. What it throws is shown under the box, and the text is kept. */
  onCommit(text: string): unknown;
  /** After a commit that succeeded, and on Escape. */
  onDone?(): void;
}

/** A box that edits a live value. Escape gives up. */
export function TextInput({
  label,
  value,
  inline,
  onCommit,
  onDone,
  className = "",
  ...rest
}: TextInputProps): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);
  const [refusal, setRefusal] = useState<{ text: string; under: DOMRect } | null>(null);
  const flash = useFlash<HTMLInputElement>(inline ? value : null);
  const finish = (): void => {
    setDraft(null);
    setRefusal(null);
    onDone?.();
  };
  const commit = async (input: HTMLInputElement): Promise<void> => {
    try {
      await onCommit(input.value);
      finish();
    } catch (error) {
      setRefusal({ text: messageOf(error), under: input.getBoundingClientRect() });
    }
  };
  return (
    <>
      <input
        ref={flash}
        aria-label={label}
        aria-invalid={refusal !== null}
        className={`mono ${inline ? "inline-input" : ""} ${className}`}
        spellCheck={false}
        autoComplete="off"
        value={draft ?? value}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => {
          setDraft(target.value);
          setRefusal(null);
        }}
        onBlur={({ target }) => (draft === null || refusal ? finish() : void commit(target))}
        onKeyDown={({ key, currentTarget }) => {
          if (key === "Enter" && !currentTarget.readOnly) void commit(currentTarget);
          if (key === "Escape") finish();
        }}
        {...rest}
      />
      {refusal && <Refusal {...refusal} />}
    </>
  );
}

const REFUSAL_WIDTH = 320;

/** In the top layer, so that no panel clips it. */
function Refusal({ text, under }: { text: string; under: DOMRect }): ReactNode {
  const left = Math.min(under.left, innerWidth - REFUSAL_WIDTH);
  const place =
    under.bottom > innerHeight * 0.85 ? { bottom: innerHeight - under.top + 2 } : { top: under.bottom + 2 };
  return (
    <span
      role="alert"
      popover="manual"
      className="refusal"
      style={{ left, maxWidth: REFUSAL_WIDTH, ...place }}
      ref={(element) => element?.showPopover()}
    >
      {text}
    </span>
  );
}

interface NumberInputProps extends Omit<TextInputProps, "value" | "onCommit" | "min" | "max"> {
  /** Null if it cannot be known. */
  value: number | null;
  /** Shows the value as this many hex digits, and reads bare digits as hex. Without it, decimal. */
  digits?: number;
  min?: number;
  max?: number;
  onCommit(value: number): unknown;
}

/** A whole number. `0x1F`, `1Fh` and `$1F` are always hex. */
export function NumberInput({
  value,
  digits,
  min = 0,
  max,
  onCommit,
  style,
  ...rest
}: NumberInputProps): ReactNode {
  const highest = max ?? (digits ? 16 ** digits - 1 : Number.MAX_SAFE_INTEGER);
  const width = `calc(${digits ?? Math.min(`${highest}`.length, 10)}ch + ${rest.inline ? 7 : 13}px)`;
  return (
    <TextInput
      value={value === null ? "?".repeat(digits ?? 1) : digits ? hex(value, digits) : `${value}`}
      style={{ width, ...style }}
      onCommit={(text) => onCommit(parseNumber(text, digits ? 16 : 10, min, highest))}
      {...rest}
    />
  );
}

interface AddressInputProps extends Omit<TextInputProps, "value" | "onCommit"> {
  value?: number;
  onCommit(address: number): unknown;
}

/** An address, or an expression that gives one. */
export function AddressInput({ value, onCommit, ...rest }: AddressInputProps): ReactNode {
  return (
    <TextInput
      value={value === undefined ? "" : hex(value)}
      placeholder="Address or symbol"
      size={18}
      onCommit={async (text) => onCommit((await worker.cpu.evaluate(text)) >>> 0)}
      {...rest}
    />
  );
}

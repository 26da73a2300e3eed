import type { ReactNode } from "react";
import { type Trigger, WATCH_KINDS } from "../../../debug/breakpoints/breakpoint.ts";
import { EXCEPTION_NAMES, Exception } from "../../../machine/cpu/cop0-registers.ts";
import { hex } from "../../../machine/format.ts";
import { MAX_RAM_BYTES } from "../../../machine/memory.ts";
import { Select } from "../../kit/choice.tsx";
import { FilterFields } from "../filter-fields.tsx";
import { NumberInput } from "../value-input.tsx";
import { describeTrigger } from "./triggers.ts";

const POST_CODES = [null, ...Array.from({ length: 256 }, (_, code) => code)];
const EXCEPTIONS = [null, ...Object.values<number>(Exception)];
const ADDRESS_HINT = "1F000100, main+8 or $a0+4";

interface TextFieldProps {
  label: string;
  hint: string;
  value: string;
  onChange(text: string): void;
}

/** A row of a `.facts` list. */
export function Field({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <>
      <dt>{label}</dt>
      <dd className="row wrap">{children}</dd>
    </>
  );
}

export function TextField({ label, hint, value, onChange }: TextFieldProps): ReactNode {
  return (
    <Field label={label}>
      <input
        className="mono spacer"
        aria-label={label}
        placeholder={hint}
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange(target.value)}
      />
    </Field>
  );
}

export function TriggerFields({
  trigger,
  onChange,
}: {
  trigger: Trigger;
  onChange(trigger: Trigger): void;
}): ReactNode {
  switch (trigger.kind) {
    case "code":
      return (
        <TextField
          label="Address"
          hint={ADDRESS_HINT}
          value={trigger.at}
          onChange={(at) => onChange({ ...trigger, at })}
        />
      );
    case "watch":
      return (
        <>
          <TextField
            label="Address"
            hint={ADDRESS_HINT}
            value={trigger.at}
            onChange={(at) => onChange({ ...trigger, at })}
          />
          <Field label="Stop on a">
            <Select
              label="Kind of access"
              value={trigger.on}
              options={WATCH_KINDS}
              describe={(on) => (on === "access" ? "read or write" : on)}
              onChange={(on) => onChange({ ...trigger, on })}
            />
            within
            <NumberInput
              label="Length"
              value={trigger.length}
              min={1}
              max={MAX_RAM_BYTES}
              onCommit={(length) => onChange({ ...trigger, length })}
            />
            bytes
          </Field>
        </>
      );
    case "post":
      return (
        <Field label="POST code">
          <Select
            label="POST code"
            value={trigger.value}
            options={POST_CODES}
            describe={(code) => (code === null ? "Any" : hex(code, 2))}
            onChange={(value) => onChange({ ...trigger, value })}
          />
        </Field>
      );
    case "tty":
      return (
        <TextField
          label="Text"
          hint="On any channel"
          value={trigger.text}
          onChange={(text) => onChange({ ...trigger, text })}
        />
      );
    case "exception":
      return (
        <Field label="Exception">
          <Select
            label="Exception"
            value={trigger.code}
            options={EXCEPTIONS}
            describe={(code) =>
              code === null ? "any but an interrupt or a system call" : `${EXCEPTION_NAMES[code]}`
            }
            onChange={(code) => onChange({ ...trigger, code })}
          />
        </Field>
      );
    case "kernel":
      return (
        <TextField
          label="Call"
          hint="printf or B(3Dh); empty for any"
          value={trigger.call}
          onChange={(call) => onChange({ ...trigger, call })}
        />
      );
    case "bus":
      return (
        <Field label="Transaction">
          <FilterFields filter={trigger.filter} onChange={(filter) => onChange({ ...trigger, filter })} />
        </Field>
      );
    default:
      return <Field label="Stop on">{describeTrigger(trigger)}</Field>;
  }
}

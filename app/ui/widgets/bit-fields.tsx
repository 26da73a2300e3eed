import "./bit-fields.css";
import { type ReactNode, useState } from "react";
import { hex } from "../../machine/format.ts";
import { bitRange, describeField, type Field, getField, setField } from "../../machine/register-table.ts";
import { Select } from "../kit/choice.tsx";
import { Flash, useFlash } from "../kit/flash.tsx";
import { attempt } from "../kit/notices.ts";
import type { ShownRegister } from "../state/manual.ts";
import { ManualLink } from "./manual-link.tsx";
import { NumberInput } from "./value-input.tsx";

export interface BitFieldsProps {
  fields: readonly Field[];
  value: number;
  /** Makes the fields editable. It is given the register's whole new value, and may reject with the cause. */
  onChange?(value: number): unknown;
}

/** Wider fields are typed in, not chosen from a list. */
const MAX_LISTED_BITS = 5;

function digitsOf({ bits }: Field): number | undefined {
  return bits > MAX_LISTED_BITS ? Math.ceil(bits / 4) : undefined;
}

function fieldText(field: Field, register: number): string {
  const digits = digitsOf(field);
  const value = getField(field, register);
  return digits ? hex(value, digits) : `${value}`;
}

function explain(field: Field, register: number): string {
  const bits = `${field.bits === 1 ? "bit" : "bits"} ${bitRange(field)}`;
  const shown = field.values ? describeField(field, register) : fieldText(field, register);
  return `${field.name} (${bits}): ${shown}\n${field.meaning}`;
}

/** Highest first, as the strip runs. */
function bitsDownward({ low, bits }: Field): string {
  return bits === 1 ? `${low}` : `${low + bits - 1}–${low}`;
}

function valuesOf({ bits }: Field): number[] {
  return Array.from({ length: 2 ** bits }, (_, value) => value);
}

function optionText(field: Field, value: number): string {
  return field.values ? `${value}: ${describeField(field, setField(field, 0, value))}` : `${value}`;
}

type FieldProps = Omit<BitFieldsProps, "fields"> & { field: Field };

/** A drop-down list for a narrow field, and a box for a wide one. */
function FieldEditor({ field, value, onChange, onDone }: FieldProps & { onDone?(): void }): ReactNode {
  const change = async (to: number): Promise<unknown> => onChange?.(setField(field, value, to));
  const shared = { label: field.name, value: getField(field, value) };
  const digits = digitsOf(field);
  if (digits) {
    return (
      <NumberInput
        {...shared}
        inline
        digits={digits}
        max={2 ** field.bits - 1}
        autoFocus={!!onDone}
        onCommit={change}
        onDone={onDone}
      />
    );
  }
  return (
    <Select
      {...shared}
      options={valuesOf(field)}
      describe={(option) => optionText(field, option)}
      onChange={(to) => void attempt(change(to))}
    />
  );
}

function Cell({ field, value, onChange }: FieldProps): ReactNode {
  const own = getField(field, value);
  const [typing, setTyping] = useState(false);
  const flash = useFlash<HTMLSpanElement>(own);
  const editable = onChange && field.kind !== "fixed";
  const look = field.kind ?? (field.bits > 1 ? "number" : own ? "set" : "clear");
  const listed = field.bits > 1 && !digitsOf(field);
  const press = (): void => {
    if (field.bits > 1) setTyping(true);
    else void attempt((async () => onChange?.(setField(field, value, own ^ 1)))());
  };
  return (
    <span
      ref={flash}
      className={`bit-cell bit-${look}`}
      style={{ flexGrow: Math.min(field.bits, 4) }}
      title={explain(field, value)}
    >
      <span className="bit-name">{field.short}</span>
      {typing ? (
        <FieldEditor field={field} value={value} onChange={onChange} onDone={() => setTyping(false)} />
      ) : (
        <span className="bit-value">{fieldText(field, value)}</span>
      )}
      <span className="bit-numbers">{bitsDownward(field)}</span>
      {editable && listed && <FieldEditor field={field} value={value} onChange={onChange} />}
      {editable && !listed && !typing && (
        <button
          type="button"
          aria-label={field.name}
          aria-pressed={field.bits === 1 ? own === 1 : undefined}
          onClick={press}
        />
      )}
    </span>
  );
}

/** A register's fields side by side, highest bit first, as in its hex value. Hovering explains each. */
export function BitStrip({ fields, value, onChange }: BitFieldsProps): ReactNode {
  return (
    <div className="bit-strip">
      {fields
        .toSorted((a, b) => b.low - a.low)
        .map((field) => (
          <Cell key={field.low} field={field} value={value} onChange={onChange} />
        ))}
    </div>
  );
}

/** A row for each field, lowest bit first, with its value and what that means. Its name leads to the manual. */
export function FieldTable({
  register,
  value,
  onChange,
}: Pick<BitFieldsProps, "onChange"> & { register: ShownRegister; value: number | null }): ReactNode {
  return (
    <table className="table field-table">
      <thead className="visually-hidden">
        <tr>
          <th>Bits</th>
          <th>Field</th>
          <th>Value</th>
          <th className="field-meaning">Meaning</th>
        </tr>
      </thead>
      <tbody>
        {register.fields.map((field) => (
          <tr key={field.low} className={field.kind && "muted"} title={field.meaning}>
            <td className="number mono muted">{bitRange(field)}</td>
            <td>
              <ManualLink topic={{ register, field }}>{field.name}</ManualLink>
            </td>
            <td>
              {value === null ? (
                "?"
              ) : onChange && field.kind !== "fixed" ? (
                <FieldEditor field={field} value={value} onChange={onChange} />
              ) : (
                <Flash value={getField(field, value)}>
                  {field.values ? describeField(field, value) : fieldText(field, value)}
                </Flash>
              )}
            </td>
            <td className="field-meaning muted">{field.meaning}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

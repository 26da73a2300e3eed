import { ChevronDown, ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Register } from "../../machine/register-table.ts";
import { AddressLink } from "./address-link.tsx";
import { type BitFieldsProps, BitStrip, FieldTable } from "./bit-fields.tsx";
import { NumberInput } from "./value-input.tsx";

interface RegisterDecodeProps extends Omit<BitFieldsProps, "fields" | "value"> {
  /** Null if it cannot be known. */
  value: number | null;
  /** A register with no address, such as one of COP0's, may leave that out. */
  register: Pick<Register, "name" | "title" | "bytes" | "fields"> & { address?: number };
  /** Goes beside the value, in place of the register's title. */
  summary?: ReactNode;
  /** Goes under the strip. */
  children?: ReactNode;
}

/** A register's name, value and strip. Its name opens a table of the fields. */
export function RegisterDecode({
  register,
  value,
  onChange,
  summary,
  children,
}: RegisterDecodeProps): ReactNode {
  const { name, title, address, bytes, fields } = register;
  const [open, setOpen] = useState(false);
  // Its strip would only repeat its value.
  const isOneNumber = fields.every(({ bits, values }) => bits === bytes * 8 && !values);
  const Chevron = open ? ChevronDown : ChevronRight;
  return (
    <fieldset className="register-decode" aria-label={name}>
      <div className="register-head">
        <button
          type="button"
          className="register-name mono"
          title={title}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          <Chevron size={12} aria-hidden />
          {name}
        </button>
        <NumberInput
          inline
          label={`${name} value`}
          value={value}
          digits={bytes * 2}
          readOnly={!onChange}
          onCommit={(to) => onChange?.(to)}
        />
        <span className="register-summary">{summary ?? <span className="muted">{title}</span>}</span>
        {address !== undefined && <AddressLink address={address} />}
      </div>
      {value !== null && !isOneNumber && <BitStrip fields={fields} value={value} onChange={onChange} />}
      {children}
      {open && <FieldTable register={register} value={value} onChange={onChange} />}
    </fieldset>
  );
}

import { memo, type ReactNode } from "react";
import { hex } from "../../../machine/format.ts";
import { bitRange, type Field } from "../../../machine/register-table.ts";
import type { ShownRegister } from "../../state/manual.ts";
import { anchorOfRegister, REGISTER_SECTIONS, titleOf } from "./topics.ts";

export const REGISTERS_TITLE = "Registers and their fields";

/** A wider field whose values come from a function is a count, which its meaning explains. */
const MOST_LISTED_BITS = 3;

/** "0: off; 1: on". Empty for a plain number. */
function valuesText({ values, bits }: Field): string {
  if (!values || (typeof values === "function" && bits > MOST_LISTED_BITS)) return "";
  const texts =
    typeof values === "function" ? Array.from({ length: 2 ** bits }, (_, n) => values(n)) : values;
  return texts.map((text, value) => `${value}: ${text}`).join("; ");
}

function RegisterSection({ register }: { register: ShownRegister }): ReactNode {
  const { name, title, address, fields } = register;
  const place = REGISTER_SECTIONS.find(({ names }) => names.test(name))?.place;
  return (
    <>
      <h4 data-anchor={anchorOfRegister(register)}>{name}</h4>
      <p>
        {title}
        {address !== undefined && `, at ${hex(address)}h`}.{" "}
        {place && (
          <>
            See <a href={`#manual/${place}`}>{titleOf(place)}</a>.
          </>
        )}
      </p>
      <table className="manual-fields">
        <thead>
          <tr>
            <th>Bits</th>
            <th>Field</th>
            <th>Meaning</th>
          </tr>
        </thead>
        <tbody>
          {fields.map((field) => (
            <tr key={field.low} data-anchor={anchorOfRegister(register, field)}>
              <td>{bitRange(field)}</td>
              <td>{field.name}</td>
              <td>
                {field.meaning} <span className="muted">{valuesText(field)}</span>
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

/** From the tables that the machine itself reads, and so with the registers of a user's devices too. */
export const RegistersPage = memo(
  ({ registers }: { registers: readonly ShownRegister[] }): ReactNode => (
    <div>
      <h3>{REGISTERS_TITLE}</h3>
      {registers.map((register) => (
        <RegisterSection key={`${register.name} ${register.address}`} register={register} />
      ))}
    </div>
  ),
);

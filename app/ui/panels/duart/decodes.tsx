import type { ReactNode } from "react";
import { DUART_REGISTERS } from "../../../machine/expansion/duart/registers.ts";
import type { RegisterValues } from "../../../machine/expansion/view.ts";
import { RegisterDecode } from "../../widgets/register-decode.tsx";

/** The decodes of those registers that have more than one field. */
export function Decodes({ values }: { values: RegisterValues }): ReactNode {
  return DUART_REGISTERS.filter(({ name, fields }) => name in values && fields.length > 1).map((register) => (
    <RegisterDecode key={register.name} register={register} value={values[register.name]} />
  ));
}

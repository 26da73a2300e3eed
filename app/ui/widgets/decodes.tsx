import type { ReactNode } from "react";
import { EXPANSION_REGISTERS } from "../../machine/expansion/registers.ts";
import type { RegisterValues } from "../../machine/expansion/view.ts";
import { RegisterDecode } from "./register-decode.tsx";

/** The decodes of those registers that have more than one field. */
export function Decodes({ values }: { values: RegisterValues }): ReactNode {
  return EXPANSION_REGISTERS.filter(({ name, fields }) => name in values && fields.length > 1).map(
    (register) => <RegisterDecode key={register.name} register={register} value={values[register.name]} />,
  );
}

import type { ReactNode } from "react";
import type { Register } from "../../../machine/register-table.ts";
import { worker } from "../../state/link/worker.ts";
import { RegisterDecode } from "../../widgets/register-decode.tsx";

const ACCESS_REMARKS = { read: ", read only", write: ", write only", "read-write": "" };

/** `value` is null if the device cannot show it. */
export function DeviceRegister({ register, value }: { register: Register; value: number | null }): ReactNode {
  const { address, bytes: size, access, title } = register;
  const store = (to: number): Promise<void> =>
    worker.run.input({ kind: "writeRegister", address, value: to, size });
  return (
    <RegisterDecode
      register={register}
      value={value}
      onChange={access === "read" ? undefined : store}
      summary={<span className="muted">{title + ACCESS_REMARKS[access]}</span>}
    />
  );
}

import { CONTROL_REGISTER, type ControlName, DELAY_FIELDS } from "../../machine/bus/control-registers.ts";
import { setField } from "../../machine/register-table.ts";
import { noteControlEdit } from "./capture/timing-edit.ts";
import { worker } from "./link/worker.ts";

export async function writeControl(name: ControlName, value: number): Promise<void> {
  // Writing back a set error flag would clear it.
  const written = name.endsWith("DELAY") ? setField(DELAY_FIELDS.addressError, value, 0) : value;
  const before = await worker.devices.control();
  await worker.run.input({
    kind: "writeRegister",
    address: CONTROL_REGISTER[name].address,
    value: written,
    size: 4,
  });
  noteControlEdit(before, { ...before, [name]: written });
}

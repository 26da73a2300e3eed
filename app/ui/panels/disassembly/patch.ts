import { assembleGnu } from "../../../asm/gnu/assemble.ts";
import { useIoMap } from "../../state/io-map.ts";
import { worker } from "../../state/link/worker.ts";

/** Puts one instruction in place of another. Rejects with the cause if it is not exactly one. */
export async function patch(address: number, text: string): Promise<void> {
  const names = await worker.cpu.addressesOf(text.match(/[A-Za-z_.][\w.$]*/g) ?? []);
  const { ok, bytes, diagnostics } = assembleGnu(`.set noreorder; .set noat; ${text}`, {
    base: address,
    predefined: { ...useIoMap.getState().symbols, ...names },
  });
  const fault = diagnostics.find(({ severity }) => severity === "error")?.message;
  if (!ok) throw new RangeError(`${fault?.[0].toUpperCase()}${fault?.slice(1)}.`);
  if (bytes.length !== 4)
    throw new RangeError(`That makes ${bytes.length} bytes. A patch is one instruction.`);
  await worker.run.input({ kind: "poke", address, bytes: [...bytes] });
}

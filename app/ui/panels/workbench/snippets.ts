import { CONTROL_REGISTER, type ControlName } from "../../../machine/bus/control-registers.ts";
import { hex } from "../../../machine/format.ts";

export type Writes = readonly (readonly [ControlName, number])[];

function uncached(name: ControlName): string {
  return `0x${hex(CONTROL_REGISTER[name].address | 0xa0000000)}`;
}

export function asC(writes: Writes): string {
  return writes
    .map(([name, value]) => `*(volatile uint32_t *)${uncached(name)} = 0x${hex(value)}; /* ${name} */\n`)
    .join("");
}

export function asAssembly(writes: Writes): string {
  const stores = writes.flatMap(([name, value]) => [
    `li      $t1, 0x${hex(value)}`,
    `sw      $t1, 0x${hex(CONTROL_REGISTER[name].address & 0xffff, 4)}($t0)        # ${name}`,
  ]);
  return ["lui     $t0, 0xBF80", ...stores].map((line) => `        ${line}\n`).join("");
}

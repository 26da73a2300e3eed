// 64 KiB of ROM, seen 16 KiB at a time through a window that lies over the
// cart's own. banked-rom.s uses it.
import type { Device, Port } from "pioscope";

const BANKS = 4;
const BANK_BYTES = 0x4000;
/** The latch that chooses the bank comes straight after the window. */
const LATCH = BANK_BYTES;

// What never changes need not be in the state. Each bank holds a function,
// and a text at 10h.
const rom = new DataView(new ArrayBuffer(BANKS * BANK_BYTES));
for (const [bank, colour] of ["red", "green", "blue", "grey"].entries()) {
  const start = bank * BANK_BYTES;
  rom.setUint32(start, 0x03e00008, true); // jr ra
  // li v0, 100 * (bank + 1)
  rom.setUint32(start + 4, 0x24020000 + 100 * (bank + 1), true);
  for (const [index, letter] of [...colour].entries())
    rom.setUint8(start + 0x10 + index, letter.charCodeAt(0));
}

const state = { bank: 0 };

function read(port: Port<typeof state>, offset: number): number {
  const { bank } = port.state;
  return offset === LATCH ? bank : rom.getUint8(bank * BANK_BYTES + offset);
}

function write(port: Port<typeof state>, offset: number, value: number): void {
  if (offset === LATCH) port.state.bank = value % BANKS;
  else port.warn("The window is read-only. The bank is chosen at 1F044000h.");
}

export default {
  name: "Banked ROM",
  address: 0x1f040000,
  size: BANK_BYTES + 1,
  registers: [
    {
      offset: LATCH,
      name: "BANK",
      fields: [
        { name: "bank", bits: "1-0", meaning: "The bank in the window." },
      ],
    },
  ],
  state,
  read,
  peek: read,
  write,
} satisfies Device<typeof state>;

import { MAX_RAM_BYTES, RETAIL_RAM_BYTES } from "../memory.ts";

/** A console's main board. The devices that it brings say so in their own `claims`. */
export interface BoardFacts {
  name: string;
  ramBytes: number;
  /** It crashes if bit 3 of RAM_SIZE is cleared. */
  needsRamSizeBit3: boolean;
}

export const BOARD_FACTS = {
  retail: { name: "Retail", ramBytes: RETAIL_RAM_BYTES, needsRamSizeBit3: true },
  /** A PU-7 or an early PU-8, whose BIOS writes 0B80h to RAM_SIZE. */
  "retail-early": { name: "Early retail (PU-7)", ramBytes: RETAIL_RAM_BYTES, needsRamSizeBit3: false },
  "dtl-h2000": { name: "DTL-H2000", ramBytes: MAX_RAM_BYTES, needsRamSizeBit3: true },
} as const satisfies Record<string, BoardFacts>;

export type Board = keyof typeof BOARD_FACTS;
export const BOARDS = Object.keys(BOARD_FACTS) as Board[];

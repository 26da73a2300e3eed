import { assemble, formatDiagnostic } from "../../../app/asm/assemble.ts";
import { IO_SYMBOLS } from "../../../app/machine/io-map.ts";
import frame from "./frame.s?raw";
import launcher from "./launcher.s?raw";
import loads from "./loads.s?raw";
import loops from "./loops.s?raw";
import polling from "./polling.s?raw";
import romData from "./rom-data.s?raw";
import wide from "./wide.s?raw";

export const WORKLOAD_NAMES = ["Loops", "Wide", "EXP1", "TTY", "Loads"] as const;
export type WorkloadName = (typeof WORKLOAD_NAMES)[number];

/** Where a BIOS enters its shell, which is when an emulator that is given an EXE starts it. */
export const PROGRAM = 0x80030000;
/** Four words: the two of the marker, the rounds done, and the checksum after them. */
export const MAILBOX = 0x80100000;
export const MAILBOX_BYTES = 16;
export const MARKER = [0x6f697021, 0x9a3c5be7] as const;

/** Both uncached, so that every instruction crosses the system bus. */
const CART_CODE = 0xbf000100;
const LAUNCHER_CODE = 0xbfc40000;
const IN_ROM = { "loops.s": loops, "rom-data.s": romData };
const EXE_HEADER_BYTES = 0x800;

export interface Mailbox {
  rounds: number;
  checksum: number;
}

export interface Workload {
  name: WorkloadName;
  /** After this many it writes to the exit port, and then spins. */
  rounds: number;
  /** For pioscope, on its built-in BIOS. */
  exe: Uint8Array;
  cart: Uint8Array | null;
  /** For the peers. The BIOS holds the program too, and starts it. */
  peer: { exe: Uint8Array; bios: Uint8Array };
}

export function buildWorkload(name: WorkloadName, rounds: number): Workload {
  const program = (romCode: number): Uint8Array => {
    const sources = {
      Loops: `round:\n${loops}`,
      Wide: wide,
      EXP1: `.equ round, ${romCode}`,
      TTY: polling,
      Loads: loads,
    };
    return build(frame, { "workload.s": sources[name] }, { ROUNDS: rounds, ROM_CODE: romCode });
  };
  const forPeers = program(LAUNCHER_CODE);
  const files = { "program.bin": forPeers, ...IN_ROM };
  return {
    name,
    rounds,
    exe: toExe(program(CART_CODE)),
    cart: name === "EXP1" || name === "Loads" ? buildCart() : null,
    peer: { exe: toExe(forPeers), bios: build(launcher, files, { ROM_CODE: LAUNCHER_CODE }) },
  };
}

/** Null unless the bytes start with the marker. */
export function readMailbox(bytes: Uint8Array): Mailbox | null {
  const [low, high, rounds, checksum] = new Uint32Array(Uint8Array.from(bytes).buffer);
  return low === MARKER[0] && high === MARKER[1] ? { rounds, checksum } : null;
}

/** Its pre-boot hook only returns: the header is there so that the file is known as a cart. */
function buildCart(): Uint8Array {
  const source = `
        .org    0xBF000000
        .space  0x80
        .word   hook
        .ascii  "Licensed by Sony Computer Entertainment Inc."
hook:   jr      $ra
        .org    ${CART_CODE}
        .include "loops.s"
        .include "rom-data.s"`;
  return build(source, IN_ROM, { ROM_CODE: CART_CODE });
}

function build(
  source: string,
  files: Record<string, string | Uint8Array>,
  values: Record<string, number>,
): Uint8Array {
  const [MARKER_LOW, MARKER_HIGH] = MARKER;
  const places = {
    ROM_DATA_OFFSET: 0x1000,
    PROGRAM,
    MAILBOX,
    DATA: MAILBOX + 0x10000,
    MARKER_LOW,
    MARKER_HIGH,
  };
  const { bytes, diagnostics } = assemble(source, {
    readFile: (name) => files[name],
    predefined: { ...IO_SYMBOLS, ...places, ...values },
  });
  if (diagnostics.length > 0) throw new Error(diagnostics.map((item) => formatDiagnostic(item)).join("\n"));
  return bytes;
}

function toExe(code: Uint8Array): Uint8Array {
  const size = Math.ceil(code.length / EXE_HEADER_BYTES) * EXE_HEADER_BYTES;
  const exe = new Uint8Array(EXE_HEADER_BYTES + size);
  exe.set(new TextEncoder().encode("PS-X EXE"));
  new Uint32Array(exe.buffer).set([PROGRAM, 0, PROGRAM, size], 4);
  exe.set(code, EXE_HEADER_BYTES);
  return exe;
}

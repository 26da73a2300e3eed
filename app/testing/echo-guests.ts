/** Programs for RAM that send back every byte that they get, at once or after a wait. */

/** 8N1 at 33,868,800 / 16 / 18 baud, the nearest to 115200. A character takes 10 bits. */
export const SIO1_CHARACTER_CYCLES = 16 * 18 * 10;
export const DUART_CHARACTER_CYCLES = (33_868_800 / 38_400) * 10;

export const SIO1_OPEN = `
  li t0, 0x40; sh t0, SIO_CTRL
  li t0, 0x4e; sh t0, SIO_MODE
  li t0, 18; sh t0, SIO_BAUD
  li t0, 5; sh t0, SIO_CTRL`;

export function duartOpen(mr1 = 0x13) {
  return `
  li t0, 0x10; sb t0, DUART_CRB
  li t0, ${mr1}; sb t0, DUART_MRB
  li t0, 7; sb t0, DUART_MRB
  li t0, 0xcc; sb t0, DUART_CSRB
  li t0, 5; sb t0, DUART_CRB`;
}

function echo(
  status: string,
  hasByte: number,
  hasRoom: number,
  input: string,
  output: string,
  turns: number,
) {
  return `
  li t0, 0xec; sb t0, POST
1: lbu t0, ${status}; andi t0, ${hasByte}; beqz t0, 1b
  lbu t1, ${input}
  li t0, ${turns}
2: addiu t0, -1; bgtz t0, 2b
3: lbu t0, ${status}; andi t0, ${hasRoom}; beqz t0, 3b
  sb t1, ${output}
  b 1b`;
}

/** Each shows ECh on POST once it listens. `turns` of a loop pass between a byte and its echo. */
export const ECHO_GUESTS = {
  sio1: (turns = 0) => SIO1_OPEN + echo("SIO_STAT", 2, 1, "SIO_DATA", "SIO_DATA", turns),
  duartB: (turns = 0) => duartOpen() + echo("DUART_SRB", 1, 4, "DUART_RHRB", "DUART_THRB", turns),
};

/** Every value, in an order that is not its own. */
export const EVERY_BYTE = Uint8Array.from({ length: 256 }, (_, index) => (index * 101 + 13) & 0xff);

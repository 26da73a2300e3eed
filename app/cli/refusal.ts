/** A wrong call or a refused file. The command prints the message as one line on stderr and exits with 2. */
export class Refusal extends Error {
  override name = "Refusal";
}

const WRITE_CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: "there is no space left on the disk",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it has reached the limit on a file's size",
  EPIPE: "its reader has gone",
};

export function cannotWrite(path: string, { code = "", message }: NodeJS.ErrnoException): Refusal {
  const cause = code in WRITE_CAUSES ? `${code}: ${WRITE_CAUSES[code]}` : message;
  return new Refusal(`${path}: It cannot be written (${cause}).`);
}

/** A fault in a user's file. The message is a sentence for that user, without the file's name. */
export class FormatError extends Error {
  override name = "FormatError";
}

/** What a reader has to say about a file that it could use. */
export interface Remarks {
  /** What was converted. */
  notes: string[];
  /** What may not be as the user meant it. */
  warnings: string[];
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

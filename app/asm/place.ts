/** A stretch of a statement's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** Where a statement stands in the source. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  /** The statement's length as it was typed. */
  readonly width: number;
  /** Its text no longer lines up with the file, as when arguments were put in. */
  readonly substituted?: boolean;
  /** The macro whose body this is, and the call outside any macro that led to it. */
  readonly call?: { readonly macro: string; readonly site: Place };
  /** A likely cause of any error here. */
  readonly suspicion?: string;
}

/** The statement that a user would say is running: for a macro's body, the call. */
export function outermost(place: Place): Place {
  return place.call?.site ?? place;
}

/** For what concerns a file as a whole. */
export function topOf(file: string): Place {
  return { file, line: 1, column: 1, width: 0 };
}

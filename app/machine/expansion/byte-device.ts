/** What D7-D0 read when nothing drives them. */
export const OPEN_BYTE = 0xff;

/** D15-D8, which an 8-bit chip leaves open. */
export const OPEN_HIGH_BYTE = 0xff00;

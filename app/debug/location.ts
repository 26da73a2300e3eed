/** As much as the symbols know of an address. Scripts read these fields. */
export interface Location {
  function: string | null;
  file: string | null;
  line: number | null;
}

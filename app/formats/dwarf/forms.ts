import { hex } from "../../machine/format.ts";
import { FormatError } from "../format-error.ts";
import { Form } from "./constants.ts";
import type { Cursor } from "./cursor.ts";

/** A number is a bigint only where a double cannot hold it. */
export type RawValue = number | bigint | string | Uint8Array;

export interface Sizes {
  version: number;
  addressBytes: number;
}

const FIXED_BYTES = new Map<number, number>(
  [
    [Form.data1, Form.flag, Form.ref1, Form.strx1, Form.addrx1],
    [Form.data2, Form.ref2, Form.strx2, Form.addrx2],
    [Form.strx3, Form.addrx3],
    [Form.data4, Form.ref4, Form.strx4, Form.addrx4],
  ].flatMap((forms, index) => forms.map((form) => [form, index + 1] as const)),
);

export function isStringIndex(form: number): boolean {
  return form === Form.strx || form === Form.gnuStrIndex || (form >= Form.strx1 && form <= Form.strx4);
}

export function isAddressIndex(form: number): boolean {
  return form === Form.addrx || form === Form.gnuAddrIndex || (form >= Form.addrx1 && form <= Form.addrx4);
}

/** One that counts from the start of its unit. */
export function isLocalReference(form: number): boolean {
  return form >= Form.ref1 && form <= Form.refUdata;
}

export function narrowed(value: bigint): number | bigint {
  return Number.isSafeInteger(Number(value)) ? Number(value) : value;
}

/** Offsets and indexes are left as they are, since the bases that they need may come later. */
export function readForm(cursor: Cursor, form: number, { version, addressBytes }: Sizes): RawValue {
  const fixed = FIXED_BYTES.get(form);
  if (fixed) return cursor.unsigned(fixed);
  switch (form) {
    case Form.addr:
      return cursor.unsigned(addressBytes);
    case Form.strp:
    case Form.lineStrp:
    case Form.secOffset:
      return cursor.offset();
    case Form.refAddr:
      return version === 2 ? cursor.unsigned(addressBytes) : cursor.offset();
    case Form.string:
      return cursor.string();
    case Form.flagPresent:
      return 1;
    case Form.data8:
    case Form.ref8:
    case Form.refSig8:
      return narrowed(cursor.u64());
    case Form.sdata:
    case Form.udata:
      return narrowed(cursor.leb(form === Form.sdata));
    case Form.refUdata:
    case Form.strx:
    case Form.addrx:
    case Form.loclistx:
    case Form.rnglistx:
    case Form.gnuAddrIndex:
    case Form.gnuStrIndex:
      return cursor.uleb();
    case Form.block:
    case Form.exprloc:
      return cursor.bytes(cursor.uleb());
    case Form.block1:
      return cursor.bytes(cursor.u8());
    case Form.block2:
      return cursor.bytes(cursor.unsigned(2));
    case Form.block4:
      return cursor.bytes(cursor.unsigned(4));
    case Form.data16:
      return cursor.bytes(16);
    default:
      throw new FormatError(`an attribute has the unknown form ${hex(form, 2)}h`);
  }
}

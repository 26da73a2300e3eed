/** The registers that the cheat carts have in common. Each is given at the first of its mirrors. */
import { BUS_DEVICE_INFO } from "../../bus/control-registers.ts";
import type { Field, Register } from "../../register-table.ts";
import { unknownBits } from "../../register-table.ts";
import { byteField, byteRegister, flag } from "../fields.ts";

export function cartRegister(
  name: string,
  title: string,
  offset: number,
  access: Register["access"],
  fields: readonly Field[],
): Register {
  return byteRegister(name, title, BUS_DEVICE_INFO.exp1.base + offset, access, fields);
}

function onlyBitZero(name: string, short: string, meaning: string): Field[] {
  return [flag(name, short, 0, meaning), unknownBits(1, 7, "Not driven by the cart.")];
}

export const SWITCH = onlyBitZero("Switch on", "on", "The cart's switch or button.");
export const HANDSHAKE = onlyBitZero("Handshake", "hs", "The PC's handshake pin is high.");
export const FROM_PC = [byteField("Data", "The byte that the PC puts on the link's data pins.")];
export const TO_PC = [byteField("Data", "The reply to the PC. Writing it acknowledges the PC's byte.")];

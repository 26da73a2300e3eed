import { expect, test } from "vitest";
import { describeFlashWrites } from "./flash-decoder.ts";
import { type FlashPart, findFlashPart } from "./flash-parts.ts";

/** Writes as "address=byte", 1 µs apart, with "~" for a pause of a millisecond. */
function decoded(name: string, text: string) {
  let cycle = 0;
  const writes = text.split(" ").flatMap((item) => {
    cycle += item === "~" ? 33_869 : 34;
    const [at, byte] = item.split("=").map((digits) => Number.parseInt(digits, 16));
    return item === "~" ? [] : { at, byte, cycle };
  });
  return describeFlashWrites(findFlashPart(name) as FlashPart, writes)
    .map((label) => label ?? "-")
    .join(", ");
}

const UNLOCK = "5555=AA 2AAA=55";
const UNLOCKED = "unlock 1, unlock 2";
const ERASE = `${UNLOCK} 5555=80 ${UNLOCK}`;
const ERASING = `${UNLOCKED}, set-up, ${UNLOCKED}`;

test.each([
  ["SST39SF040", `${ERASE} 3123=30 4000=30`, `${ERASING}, erase sector 3, -`],
  ["SST39SF040", `${UNLOCK} 5555=A0 5555=AA 2AAA=55`, `${UNLOCKED}, write command, program 05555h, -`],
  ["SST39SF040", "555=AA 2AA=55 555=90 0=F0", "-, -, -, reset"],
  ["AM29F040B", "555=AA 2AA=55 555=90", `${UNLOCKED}, enter ID mode`],
  [
    "AM29F040B",
    `${ERASE} 30000=30 50000=30 ~ 0=B0 0=30`,
    `${ERASING}, erase sector 3, erase sector 5, suspend erase, resume erase`,
  ],
  [
    "M29F010B",
    `${UNLOCK} 555=20 0=A0 7=90 0=90 0=00 0=A0`,
    `${UNLOCKED}, enter unlock bypass, write command, program 00007h, set-up, leave unlock bypass, -`,
  ],
  [
    "SST29EE020",
    `${UNLOCK} 5555=A0 5554=00 5555=AA ~ 5555=AA`,
    `${UNLOCKED}, write command, load page 170, load page 170, unlock 1`,
  ],
  ["SST29EE020", `${UNLOCK} ~ 5555=A0`, `${UNLOCKED}, -`],
  ["W29C020C", `${ERASE} 5555=40 3FFFF=FF`, `${ERASING}, set-up, lock last boot block`],
  ["AT28C256", `40=01 41=02 ~ ${ERASE} 5555=10`, `load page 1, load page 1, ${ERASING}, erase chip`],
  [
    "SST28SF040",
    "0=20 345=D0 0=10 9=10 0=10 0=FF 0=30 0=30",
    "set-up, erase sector 3, write command, program 00009h, write command, reset, set-up, erase chip",
  ],
])("to the %s, %s", (name, writes, labels) => {
  expect(decoded(name, writes)).toBe(labels);
});

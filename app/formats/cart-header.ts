import { formatSize, hex } from "../machine/format.ts";
import { BIOS_ROM, EXP1, offsetIn, RAM } from "./addresses.ts";
import { charsAt, printable, stringAt, wordAt } from "./bytes.ts";

export const HOOK_ID = "Licensed by Sony Computer Entertainment Inc.";
export const CART_HEADER_BYTES = 0x100;

export interface Hook {
  /** "mistyped" is an ID that was plainly meant to be valid. A BIOS treats it as absent. */
  state: "valid" | "absent" | "mistyped";
  /** The text in the ID's field, as far as it is printable. */
  id: string;
  /** The address that a BIOS calls: the word in front of the ID. */
  entry: number;
  /** Where the code at `entry` goes, if it opens with a jump. */
  jumpsTo: number | null;
}

export type CartProblemCode =
  | "mistyped-id"
  | "misplaced-id"
  | "no-hook"
  | "entry-outside-image"
  | "entry-outside-window"
  | "entry-misaligned"
  | "entry-not-code"
  | "message-unterminated";

export interface CartProblem {
  code: CartProblemCode;
  /** What is wrong, where, and how to fix it. */
  message: string;
}

export interface CartHeader {
  hooks: { preBoot: Hook; postBoot: Hook };
  /** What a BIOS prints after the post-boot ID. Empty when that hook is absent. */
  message: string;
  problems: CartProblem[];
}

interface Slot {
  title: string;
  /** Of the entry word. The ID follows it. */
  offset: number;
}

const PRE_BOOT: Slot = { title: "pre-boot", offset: 0x80 };
const POST_BOOT: Slot = { title: "post-boot", offset: 0 };
const SLOT_BYTES = 0x80;
const MESSAGE_OFFSET = 0x30;
const MESSAGE_BYTES = 0x50;
/** The size that a BIOS gives EXP1 before it calls a hook. */
const BOOT_WINDOW_BYTES = 512 * 1024;
const DATEL_HALF = 0x20000;
/** Where the boards that have RAM show it. */
const CART_RAM = 0x40000;
const MAX_TYPOS = 8;

export function readCartHeader(image: Uint8Array): CartHeader {
  const problems: CartProblem[] = [];
  const preBoot = readHook(image, PRE_BOOT, problems, false);
  const postBoot = readHook(image, POST_BOOT, problems, preBoot.state === "valid");
  const message = postBoot.state === "absent" ? "" : stringAt(image, MESSAGE_OFFSET, MESSAGE_BYTES);
  if (postBoot.state === "valid" && message.length === MESSAGE_BYTES) {
    problems.push({
      code: "message-unterminated",
      message: `The post-boot message at ${place(MESSAGE_OFFSET)} has no zero byte, so a BIOS prints past its end. End it within ${MESSAGE_BYTES} bytes.`,
    });
  }
  if (preBoot.state === "absent" && postBoot.state === "absent") {
    problems.push({
      code: "no-hook",
      message: `There is no hook ID at ${place(0x84)} (pre-boot) or ${place(4)} (post-boot), so a BIOS never enters this ROM. Put "${HOOK_ID}" at either, with the entry address in the word before it.`,
    });
  }
  return { hooks: { preBoot, postBoot }, message, problems };
}

/** Whether either ID is there, or was meant to be. */
export function hasCartHeader(image: Uint8Array): boolean {
  return [PRE_BOOT, POST_BOOT].some((slot) => judgeId(image, slot) !== "absent");
}

function place(offset: number): string {
  return `${hex(EXP1.start + offset)}h`;
}

/** `followsOwnCode` is true of a post-boot hook whose cart has run before it. */
function readHook(image: Uint8Array, slot: Slot, problems: CartProblem[], followsOwnCode: boolean): Hook {
  const verdict = judgeId(image, slot);
  const entry = wordAt(image, slot.offset);
  const id = charsAt(image, slot.offset + 4, HOOK_ID.length).replace(/[^ -~].*/s, "");
  if (verdict === "absent") return { state: "absent", id, entry, jumpsTo: null };
  if (verdict !== "valid") problems.push(verdict);
  // Beside a misplaced ID, the entry word is not where it was meant to be either.
  const isAligned = verdict === "valid" || verdict.code !== "misplaced-id";
  const entryProblem = isAligned ? judgeEntry(image, slot, entry, followsOwnCode) : null;
  if (entryProblem) problems.push(entryProblem);
  return { state: verdict === "valid" ? "valid" : "mistyped", id, entry, jumpsTo: openingJump(image, entry) };
}

function judgeId(image: Uint8Array, { title, offset }: Slot): "valid" | "absent" | CartProblem {
  const start = offset + 4;
  const found = charsAt(image, start, HOOK_ID.length);
  if (found === HOOK_ID) return "valid";

  const nearStart = Math.max(0, offset - 16);
  const near = charsAt(image, nearStart, offset + 32 + HOOK_ID.length - nearStart).indexOf(HOOK_ID);
  if (near >= 0) {
    if (/not $/i.test(charsAt(image, 0, nearStart + near))) return "absent";
    return {
      code: "misplaced-id",
      message: `The ${title} ID starts at ${place(nearStart + near)}, but a BIOS looks at ${place(start)} and so skips the hook. Put the entry address at ${place(offset)} and the ID straight after it.`,
    };
  }
  if (!isAttemptAtId(found.toLowerCase())) return "absent";

  const wrong = [...HOOK_ID].findIndex((letter, i) => found[i] !== letter);
  const actual = wrong < found.length ? `is ${describeByte(found[wrong])}` : "is past the end of the image";
  return {
    code: "mistyped-id",
    message: `The ${title} ID is mistyped, so a BIOS skips the hook: the byte at ${place(start + wrong)} ${actual} and should be ${describeByte(HOOK_ID[wrong])}. The ID must be exactly "${HOOK_ID}"`,
  };
}

function describeByte(char: string): string {
  const code = `${hex(char.charCodeAt(0), 2)}h`;
  return char < "\x7f" && printable(char) === char ? `"${char}" (${code})` : code;
}

function isAttemptAtId(found: string): boolean {
  const id = HOOK_ID.toLowerCase();
  if (found.startsWith("licensed by s")) return true;
  // Firmware switches a hook off by replacing the first word, as in "DISABLED by Sony...".
  const firstWord = id.indexOf(" ");
  const onlyFirstWordDiffers = found.slice(firstWord) === id.slice(firstWord);
  return editDistance(found, id) <= (onlyFirstWordDiffers ? 3 : MAX_TYPOS);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(row[j] + (a[i] === b[j] ? 0 : 1), row[j + 1] + 1, next[j] + 1));
    }
    row = next;
  }
  return row[b.length];
}

function judgeEntry(
  image: Uint8Array,
  slot: Slot,
  entry: number,
  followsOwnCode: boolean,
): CartProblem | null {
  const problem = (code: CartProblemCode, text: string): CartProblem => ({
    code,
    message: `The ${slot.title} entry point ${hex(entry)}h (the word at ${place(slot.offset)}) ${text}`,
  });
  const inWindow = offsetIn(EXP1, entry);
  const offset = inWindow === null ? null : inDatelImage(inWindow, image.length);
  const isJump = jumpTarget(entry, EXP1.start + slot.offset) !== null;
  // An earlier hook may have copied code to RAM, or to the cart's. The BIOS's own code is always there.
  const isCopy =
    offsetIn(RAM, entry) !== null || (offset !== null && offset >= CART_RAM && offset + 4 > image.length);
  if (entry % 4 === 0 && entry !== 0 && ((followsOwnCode && isCopy) || offsetIn(BIOS_ROM, entry) !== null))
    return null;
  if (offset === null) {
    const fix = !isJump
      ? `Link the cart at ${place(0)}, and store the full address of its code.`
      : "It reads as a jump instruction, but a BIOS wants an address there: use .word.";
    return problem("entry-outside-image", `is outside the image, and outside EXP1. ${fix}`);
  }
  if (offset % 4 !== 0) {
    return problem(
      "entry-misaligned",
      "is not a multiple of 4, so the call raises an address error. Align the code.",
    );
  }
  if (offset + 4 > image.length) {
    return problem(
      "entry-outside-image",
      `is outside the image, which ends at ${place(image.length - 1)}. Check the link address, and that the file is complete.`,
    );
  }
  if (offset >= BOOT_WINDOW_BYTES && !followsOwnCode) {
    return problem(
      "entry-outside-window",
      `is past the ${formatSize(BOOT_WINDOW_BYTES)} that a BIOS opens of EXP1. Start lower, and widen the window from there.`,
    );
  }
  const inOwnFields = offset - (offset % SLOT_BYTES) === slot.offset && offset % SLOT_BYTES < MESSAGE_OFFSET;
  if (inOwnFields || wordAt(image, offset) === 0xffffffff) {
    const content = inOwnFields ? "the header itself" : "erased bytes (FFh)";
    return problem("entry-not-code", `points at ${content}. Point it at the first instruction of the hook.`);
  }
  return null;
}

/** A Datel board shows the second half of its 256 KiB at 40000h, past its ports. */
function inDatelImage(offset: number, length: number): number {
  const isSecondHalf = offset >= 2 * DATEL_HALF && offset < 3 * DATEL_HALF;
  return isSecondHalf && length <= 2 * DATEL_HALF && offset - DATEL_HALF < length
    ? offset - DATEL_HALF
    : offset;
}

/** The target of `j` or `b`. */
function jumpTarget(word: number, address: number): number | null {
  if (word >>> 26 === 2) return (((address + 4) & 0xf0000000) | ((word & 0x3ffffff) << 2)) >>> 0;
  const isAlways = word >>> 16 === 0x1000 || word >>> 16 === 0x0401;
  return isAlways ? (address + 4 + ((word << 16) >> 14)) >>> 0 : null;
}

/** Follows `j`, `b`, or `lui` with `ori` or `addiu` and then `jr`. */
function openingJump(image: Uint8Array, entry: number): number | null {
  const offset = offsetIn(EXP1, entry);
  if (offset === null || offset % 4 !== 0) return null;
  const [first, second, third] = [0, 4, 8].map((step) => wordAt(image, offset + step));
  if (first >>> 21 !== 0x0f << 5) return jumpTarget(first, entry);

  const register = (first >>> 16) & 31;
  const jumpRegister = (register << 21) | 8;
  const onRegister = (opcode: number): boolean =>
    second >>> 16 === ((opcode << 10) | (register << 5) | register);
  if (second === jumpRegister) return (first << 16) >>> 0;
  if (third !== jumpRegister) return null;
  if (onRegister(0x0d)) return ((first << 16) | (second & 0xffff)) >>> 0;
  return onRegister(0x09) ? ((first << 16) + ((second << 16) >> 16)) >>> 0 : null;
}

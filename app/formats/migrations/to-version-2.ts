import { reshapeCore } from "./core-to-version-2.ts";
import { isTree, type Records, type Step, type StoredRun } from "./step.ts";

const ERASED = 0xff;
const FLASH_CHIP_SIZES = [0x20000, 0x40000, 0x80000];
const FLASH_BUFFER_BYTES = 256;
const MEMORY_CARD_BYTES = 0x20000;

function bytesOf(value: unknown, sizes: readonly number[]): Uint8Array | null {
  return value instanceof Uint8Array && sizes.includes(value.length) ? value : null;
}

function withWrittenFlash(cart: unknown, { parts }: StoredRun): unknown {
  if (!isTree(cart) || !(cart.image instanceof Uint8Array)) return cart;
  const sockets = "flash2" in parts ? ["flash1", "flash2"] : ["flash1"];
  const chips = sockets.map((name) => bytesOf(parts[name]?.bytes, FLASH_CHIP_SIZES));
  const chipBytes = Math.min(...chips.map((chip) => chip?.length ?? Number.POSITIVE_INFINITY));
  if (!Number.isFinite(chipBytes) || chipBytes * chips.length < cart.image.length) return cart;
  const before = new Uint8Array(chipBytes * chips.length).fill(ERASED);
  before.set(cart.image);
  const image = before.slice();
  for (const [socket, chip] of chips.entries()) {
    if (chip?.length === chipBytes) image.set(chip, socket * chipBytes);
  }
  const isWritten = image.some((byte, at) => byte !== before[at]);
  return isWritten ? { ...cart, image, original: cart.original ?? cart.image } : cart;
}

/** Version 1 held what the guest had written to flash or a memory card only in the machine's state. */
function rescue(records: Records, run: StoredRun): Records {
  const rescued = { ...records };
  if (records.cart) rescued.cart = withWrittenFlash(records.cart, run);
  const card = bytesOf(run.parts.memoryCard?.contents, [MEMORY_CARD_BYTES]);
  if (card && isTree(records.memoryCard)) rescued.memoryCard = { ...records.memoryCard, image: card };
  return rescued;
}

/**
 * A flash chip's buffer was as long as its page. The SST28SF040 was given JEDEC's commands, of which the real one
 * keeps no part, and could not be unprotected.
 */
function reshapeFlash(parts: StoredRun["parts"], { machine }: Records): StoredRun["parts"] {
  const expansion = isTree(machine) && isTree(machine.expansion) ? machine.expansion : {};
  const part = expansion.flash ?? (expansion.cartType === "par3" ? "SST28SF040" : "");
  const reshaped = { ...parts };
  for (const name of ["flash1", "flash2"]) {
    const chip = parts[name];
    if (!(chip?.buffer instanceof Int16Array) || chip.buffer.length > FLASH_BUFFER_BYTES) continue;
    const buffer = new Int16Array(FLASH_BUFFER_BYTES);
    buffer.set(chip.buffer);
    const dropped = String(part).toUpperCase() === "SST28SF040" ? { command: [], page: null } : {};
    reshaped[name] = { ...chip, buffer, ...dropped };
  }
  return reshaped;
}

/** A DUART's transmitter moved a character to its shift register before the start bit, and now does during it. */
function reshapeDuart(parts: StoredRun["parts"]): StoredRun["parts"] {
  const duart = { ...parts.duart };
  for (const [name, channel] of Object.entries(duart)) {
    if (!isTree(channel) || !isTree(channel.transmitter) || channel.transmitter.phase !== "starting")
      continue;
    const { holding, shifting } = channel.transmitter;
    duart[name] = {
      ...channel,
      transmitter: { ...channel.transmitter, holding: holding ?? shifting, shifting: null },
    };
  }
  return isTree(parts.duart) ? { ...parts, duart } : parts;
}

export const TO_VERSION_2: Step = {
  rescue,
  run: ({ parts, logs }, records) => ({
    parts: reshapeDuart(reshapeFlash(reshapeCore(parts), records)),
    logs,
  }),
};

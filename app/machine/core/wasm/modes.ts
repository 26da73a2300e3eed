// What the run loop may do the short way, given the modes that the TypeScript has set.
import { withdrawMemory } from "./basics.ts";
import { publishAll } from "./cache.ts";
import { SCRATCHPAD_BYTES } from "./layout.ts";
import { modes } from "./records.ts";

/** As they were when the cache was last published. */
let vetMask = 0;
let vetBits = 0;
let vetsUnseen = false;
let cacheEnabled = false;

/**
 * To be called after any change to `Modes`.
 * @outOfLine
 */
export function applyModes(): void {
  const vetsNothing = (modes.vetBits & ~modes.vetMask) !== 0 && !modes.vetsUnseen;
  const isPlain = !(modes.spillsLoads || modes.userMode || modes.cacheIsolated || modes.breaksOnData);
  modes.vetsNothing = vetsNothing;
  modes.isPlain = isPlain;
  withdrawMemory();
  modes.codeLimit = modes.cacheEnabled && vetsNothing && !modes.shortRefill ? modes.mappedRam : 0;
  modes.dataLimit = isPlain ? modes.mappedRam : 0;
  modes.scratchpadLimit = isPlain && modes.hasScratchpad ? SCRATCHPAD_BYTES : 0;
  const vetsTheSame =
    vetMask === modes.vetMask && vetBits === modes.vetBits && vetsUnseen === modes.vetsUnseen;
  if (vetsTheSame && cacheEnabled === modes.cacheEnabled) return;
  vetMask = modes.vetMask;
  vetBits = modes.vetBits;
  vetsUnseen = modes.vetsUnseen;
  cacheEnabled = modes.cacheEnabled;
  publishAll();
}

/** Fills `length` bytes from `offset` on with `pattern`, over and over. */
export function repeatInto(
  bytes: Uint8Array,
  offset: number,
  pattern: ArrayLike<number>,
  length: number,
): void {
  bytes.set(length < pattern.length ? Uint8Array.from(pattern).subarray(0, length) : pattern, offset);
  for (let done = pattern.length; done < length; done *= 2) {
    bytes.copyWithin(offset + done, offset, offset + Math.min(done, length - done));
  }
}

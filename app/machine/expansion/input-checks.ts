/** Each says why a value of an input would be refused, or gives null. */

export function checkWhole(what: string, value: number, lowest: number, highest: number): string | null {
  if (Number.isInteger(value) && value >= lowest && value <= highest) return null;
  return `${what} must be a whole number from ${lowest} to ${highest}, not ${value}.`;
}

export function checkEach(what: string, values: readonly number[], highest: number): string | null {
  for (const value of values) {
    const refusal = checkWhole(what, value, 0, highest);
    if (refusal) return refusal;
  }
  return null;
}

export function checkBytes({ bytes }: { bytes: readonly number[] }): string | null {
  return checkEach("A byte", bytes, 0xff);
}

export function alwaysGood(): null {
  return null;
}

/** The place of the last item whose key is at most `limit`, or -1. The items are in order of key. */
export function lastAtOrBelow<T>(items: ArrayLike<T>, limit: number, key: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (key(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

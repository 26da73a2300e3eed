function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null;
}

/** Deep equality of plain data. Maps, sets and the like count as different unless they are the same object. */
export function sameData(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!isObject(a) || !isObject(b) || a.constructor !== b.constructor) return false;
  if (a instanceof File) return ["name", "size", "lastModified"].every((key) => a[key] === b[key]);
  if (Array.isArray(a) || (ArrayBuffer.isView(a) && "length" in a)) {
    const [left, right] = [a, b] as unknown as unknown[][];
    return left.length === right.length && left.every((item, index) => sameData(item, right[index]));
  }
  if (a.constructor !== Object) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => key in b && sameData(a[key], b[key]));
}

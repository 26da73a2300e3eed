/** Ids sort in the order in which they were made, and differ between tabs. */
export function newId(): string {
  return `${Date.now().toString(36)}-${crypto.randomUUID().slice(0, 8)}`;
}

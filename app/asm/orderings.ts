/** Each ordering is `a < b`, perhaps with its operands swapped, perhaps negated. */
export interface Ordering {
  swapped: boolean;
  negated: boolean;
  unsigned: boolean;
}

export const ORDERINGS: readonly (readonly [suffix: string, ordering: Ordering])[] = ["", "u"].flatMap((u) =>
  ["lt", "ge", "gt", "le"].map(
    (name, i) => [name + u, { swapped: i > 1, negated: i % 2 === 1, unsigned: u === "u" }] as const,
  ),
);

import { lastAtOrBelow } from "../../../debug/sorted.ts";
import type { Trace } from "../../../machine/bus/trace.ts";
import { matches, type TransactionFilter } from "../../../machine/bus/transaction-filter.ts";

/** The transactions that pass a filter, as rows. Each is looked at once, however often the list is drawn. */
export class FilteredList {
  /** Null when the filter lets everything through. */
  private found: number[] | null;
  private scanned = 0;
  private first = 0;

  constructor(
    private readonly trace: Trace,
    private readonly filter: TransactionFilter,
  ) {
    this.found = Object.values(filter).some(Boolean) ? [] : null;
  }

  get length(): number {
    return this.found?.length ?? this.scanned - this.first;
  }

  update(): void {
    const { trace, filter, found } = this;
    const { first, end } = trace;
    if (found) {
      found.splice(0, this.rowAt(first - 1) + 1);
      for (let index = Math.max(this.scanned, first); index < end; index++)
        if (matches(trace, index, filter)) found.push(index);
    }
    [this.first, this.scanned] = [first, end];
  }

  /** The number of the transaction in a row. */
  indexOf(row: number): number {
    return this.found?.[row] ?? this.first + row;
  }

  /** The last row whose transaction is this one or an earlier one, or -1. */
  rowAt(index: number): number {
    return this.found
      ? lastAtOrBelow(this.found, index, Number)
      : Math.max(Math.min(index, this.scanned - 1) - this.first, -1);
  }
}

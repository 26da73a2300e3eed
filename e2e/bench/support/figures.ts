export function quantile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];
}

export function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/** "median 3.1, worst 9.0 ms". */
export function spread(values: readonly number[], unit: string): string {
  return `median ${quantile(values, 0.5).toFixed(1)}, 95th percentile ${quantile(values, 0.95).toFixed(1)}, worst ${quantile(values, 1).toFixed(1)} ${unit}`;
}

export function row(title: string, figures: string): void {
  console.log(`  ${title.padEnd(46)}${figures}`);
}

export function milliseconds(work: () => unknown): number {
  const began = performance.now();
  work();
  return performance.now() - began;
}

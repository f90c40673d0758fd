/** One row of the benchmark's table, as measured. */
export interface Figure {
  /** What the target is about: a count, a size or a ratio. */
  value: number;
  /** The value with its unit, and what it was worked out from. */
  text: string;
  baseline?: string;
  /** A part of the target that the value does not express, and that was missed. */
  missed?: string;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[Math.floor((sorted.length - 1) / 2)] ?? NaN) + (sorted[Math.floor(sorted.length / 2)] ?? NaN)) / 2;
}

export const count = (value: number): string => Math.round(value).toLocaleString('en-US');
export const megabytes = (bytes: number): string => `${(bytes / 1e6).toFixed(bytes < 1e7 ? 2 : 0)} MB`;
export const duration = (ms: number): string => (ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(2)} s`);

/** How many times the baseline something took. */
export function ratio(measured: number, baseline: number, format: (value: number) => string): Figure {
  const value = measured / baseline;
  return { value, text: `${value.toFixed(1)}x: ${format(measured)}`, baseline: format(baseline) };
}

/** Milliseconds until the work is done. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export const numbered = (prefix: string, length: number): string[] =>
  Array.from({ length }, (_, index) => `${prefix}-${index}`);

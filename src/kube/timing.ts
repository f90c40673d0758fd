import { setTimeout as sleep } from 'node:timers/promises';

/** Doubles from `firstMs` with each earlier failure, up to `longestMs`, less up to a quarter at random. */
export function backoff(failures: number, firstMs: number, longestMs: number): number {
  return Math.round(Math.min(firstMs * 2 ** failures, longestMs) * (1 - Math.random() / 4));
}

/** Waits, but returns early when the signal aborts. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await sleep(ms, undefined, { signal }).catch(() => undefined);
}

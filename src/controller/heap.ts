import { setFlagsFromString } from 'node:v8';

/**
 * Left alone, V8 grows its young generation to tens of megabytes, and lets the old one reach several times what is
 * alive. A controller mostly waits, so it pays for more collections instead. V8 reads both flags each time it sizes
 * the heap, which is why they can be set in a running process.
 */
export function keepHeapSmall(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
  setFlagsFromString('--heap-growing-percent=30');
}

import { setFlagsFromString } from 'node:v8';

/** From this many Stacks on, the time that collections take counts for more than the memory that they save. */
const BUSY_STACKS = 200;

const FRUGAL = '--semi-space-growth-factor=1 --heap-growing-percent=30 --optimize-for-size';
const ROOMY = '--semi-space-growth-factor=2 --heap-growing-percent=100 --no-optimize-for-size';

let current: string | undefined;

/**
 * Left alone, V8 grows its young generation to tens of megabytes, and lets the old one reach several times what is
 * alive. It reads these flags each time it sizes the heap, which is why they can be set in a running process.
 */
export function fitHeapTo(stacks: number): void {
  const flags = stacks < BUSY_STACKS ? FRUGAL : ROOMY;
  if (flags !== current) setFlagsFromString((current = flags));
}

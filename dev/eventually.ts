import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE_MS = 20;

interface WaitOptions {
  /** Milliseconds until the last failure is thrown. */
  timeout?: number;
  /** The longest pause between attempts, in milliseconds. */
  interval?: number;
  signal?: AbortSignal;
}

/** Repeats `attempt` until it neither throws nor returns `false`, and gives its result. */
export async function eventually<T>(attempt: () => T | Promise<T>, options: WaitOptions = {}): Promise<T> {
  const { timeout = 90_000, interval = 250, signal } = options;
  const deadline = Date.now() + timeout;
  for (let pause = FIRST_PAUSE_MS; ; pause *= 2) {
    signal?.throwIfAborted();
    try {
      const result = await attempt();
      if (result !== false) return result;
      throw new Error(`Still false after ${String(timeout)} ms: ${attempt.toString()}`);
    } catch (error) {
      if (Date.now() >= deadline) throw error;
    }
    await sleep(Math.min(pause, interval));
  }
}

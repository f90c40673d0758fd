import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;

/** Spreads synchronous work over turns of the event loop, so that a large program does not hold up the process. */
export class Pacer {
  #sliceEnd = performance.now() + SLICE_MS;
  #queue: (() => void)[] = [];

  /** Tasks run in the order in which they were given. */
  async work<T>(task: () => T | Promise<T>): Promise<T> {
    if (this.#queue.length === 0 && performance.now() < this.#sliceEnd) return task();
    return new Promise((resolve) => {
      // The async wrapper starts the task at once, and turns what it throws into a rejection.
      const start = async (): Promise<T> => await task();
      if (this.#queue.push(() => resolve(start())) === 1) void this.#drain();
    });
  }

  async #drain(): Promise<void> {
    let next = 0;
    while (next < this.#queue.length) {
      await setImmediate();
      this.#sliceEnd = performance.now() + SLICE_MS;
      do this.#queue[next++]?.();
      while (next < this.#queue.length && performance.now() < this.#sliceEnd);
    }
    this.#queue = [];
  }
}

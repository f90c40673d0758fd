import { setImmediate } from 'node:timers/promises';

const SLICE_MS = 8;
const STARTS_PER_TURN = 64;

type Task<T> = () => T | Promise<T>;

class Queue {
  #tasks: ((() => void) | undefined)[] = [];
  #next = 0;

  get empty(): boolean {
    return this.#next === this.#tasks.length;
  }

  add<T>(task: Task<T>): Promise<T> {
    // The async wrapper starts the task at once, and turns what it throws into a rejection.
    const start = async (): Promise<T> => await task();
    return new Promise((resolve) => this.#tasks.push(() => resolve(start())));
  }

  runNext(): void {
    const task = this.#tasks[this.#next];
    this.#tasks[this.#next++] = undefined;
    task?.();
  }
}

/** Spreads synchronous work over turns of the event loop, so that a large program does not hold up the process. */
export class Pacer {
  #sliceEnd = performance.now() + SLICE_MS;
  #draining = false;
  readonly #work = new Queue();
  readonly #starts = new Queue();

  /** Runs at once if there is time left. Tasks run in the order in which they were given. */
  async work<T>(task: Task<T>): Promise<T> {
    return this.#work.empty && this.#hasTime() ? task() : this.#enqueue(this.#work, task);
  }

  /** For a task that leads to more work. A few start at a time, so that thousands are never half done in memory. */
  start<T>(task: Task<T>): Promise<T> {
    return this.#enqueue(this.#starts, task);
  }

  #hasTime(): boolean {
    return performance.now() < this.#sliceEnd;
  }

  #enqueue<T>(queue: Queue, task: Task<T>): Promise<T> {
    const result = queue.add(task);
    if (!this.#draining) void this.#drain();
    return result;
  }

  async #drain(): Promise<void> {
    this.#draining = true;
    while (!this.#work.empty || !this.#starts.empty) {
      await setImmediate();
      this.#sliceEnd = performance.now() + SLICE_MS;
      const [queue, most] = this.#work.empty ? [this.#starts, STARTS_PER_TURN] : [this.#work, Infinity];
      let count = 0;
      do queue.runNext();
      while (!queue.empty && ++count < most && this.#hasTime());
    }
    this.#draining = false;
  }
}

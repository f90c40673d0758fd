/** One run of a Stack's program. Its instances take turns, so that it never occupies more than one worker. */
export class Lane {
  spentMs = 0;
  /** A limit was reported. A loop over a thousand such instances should not wait for it a thousand times. */
  closed = false;
  readonly #begun: (() => void)[] = [];
  readonly #fresh: (() => void)[] = [];
  #taken = false;

  constructor(readonly namespace: string) {}

  /** An instance that has `begun` goes first, so that few are under way at once and the worker can keep them all. */
  async inTurn<T>(begun: boolean, task: () => Promise<T>): Promise<T> {
    await new Promise<void>((start) => {
      if (this.#taken) (begun ? this.#begun : this.#fresh).push(start);
      else start();
      this.#taken = true;
    });
    try {
      return await task();
    } finally {
      const next = this.#begun.shift() ?? this.#fresh.shift();
      this.#taken = next !== undefined;
      next?.();
    }
  }
}

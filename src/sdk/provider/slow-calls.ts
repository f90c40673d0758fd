/** How long the outcome of a slow call waits to be asked for. */
const UNCOLLECTED_MS = 60_000;

/** Lets a write outlive its request: the same request, sent again, joins the work instead of starting it anew. */
export class SlowCalls {
  readonly #patienceMs: number;
  readonly #running = new Map<string, Promise<object>>();

  constructor(patienceMs: number) {
    this.#patienceMs = patienceMs;
  }

  /** The work's result, or undefined if it is not done in time. */
  async join(key: string, start: () => Promise<object>): Promise<object | undefined> {
    const work = this.#running.get(key) ?? start();
    this.#running.set(key, work);
    const forget = (): void => {
      if (this.#running.get(key) === work) this.#running.delete(key);
    };
    const settled = work.then(
      () => true,
      () => true,
    );
    let timer: NodeJS.Timeout | undefined;
    const impatient = new Promise<false>((resolve) => (timer = setTimeout(resolve, this.#patienceMs, false)));
    if (!(await Promise.race([settled, impatient]))) {
      void settled.then(() => setTimeout(forget, UNCOLLECTED_MS).unref());
      return undefined;
    }
    clearTimeout(timer);
    forget();
    return work;
  }
}

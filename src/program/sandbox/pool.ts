import { Thread, type Answer, type History } from './thread.ts';

const MOST_THREADS = 4;
const MOST_PER_NAMESPACE = 2;
/** Jobs are short as a rule, so one worker does for all. Another starts when every one has been busy this long. */
const PATIENCE_MS = 250;
const IDLE_MS = 10_000;

interface Waiter {
  history: History;
  namespace: string;
  resolve: (answer: Promise<Answer>) => void;
}

/** The workers that run Components' code. No namespace can occupy all of them, and none is kept while idle. */
class Pool {
  #threads: Thread[] = [];
  #waiting: Waiter[] = [];
  readonly #serving = new Map<Waiter, Thread>();
  readonly #idleTimers = new WeakMap<Thread, NodeJS.Timeout>();
  #patience: NodeJS.Timeout | undefined;

  run(history: History, namespace: string): Promise<Answer> {
    return new Promise((resolve) => {
      this.#waiting.push({ history, namespace, resolve });
      this.#dispatch();
    });
  }

  forget(session: number): void {
    for (const thread of this.#threads) thread.forget(session);
  }

  #dispatch(): void {
    this.#threads = this.#threads.filter((thread) => !thread.ended);
    this.#waiting = this.#waiting.filter((waiter) => {
      const thread = this.#threadFor(waiter);
      if (thread) waiter.resolve(this.#serve(waiter, thread));
      return !thread;
    });
    clearTimeout(this.#patience);
    if (this.#waiting.length > 0) this.#patience = setTimeout(() => this.#dispatch(), PATIENCE_MS / 2);
  }

  #threadFor({ history, namespace }: Waiter): Thread | undefined {
    const taken = [...this.#serving.keys()].filter((other) => other.namespace === namespace);
    if (taken.length >= MOST_PER_NAMESPACE) return undefined;
    const busy = new Set(this.#serving.values());
    const free = this.#threads.filter((thread) => !busy.has(thread));
    if (free.length > 0) return free.find((thread) => thread.holds(history.id)) ?? free[0];
    const stuck = this.#threads.every(({ busySince = Infinity }) => performance.now() - busySince > PATIENCE_MS);
    if (!stuck || this.#threads.length >= MOST_THREADS) return undefined;
    const thread = new Thread();
    this.#threads.push(thread);
    return thread;
  }

  async #serve(waiter: Waiter, thread: Thread): Promise<Answer> {
    clearTimeout(this.#idleTimers.get(thread));
    this.#serving.set(waiter, thread);
    try {
      return await thread.run(waiter.history);
    } finally {
      this.#serving.delete(waiter);
      this.#idleTimers.set(thread, setTimeout(() => thread.end(), IDLE_MS).unref());
      this.#dispatch();
    }
  }
}

export const pool = new Pool();

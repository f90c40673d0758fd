import { once } from 'node:events';
import { createRequire } from 'node:module';
import { setImmediate, setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Job, Verdict } from './job.ts';
import { SANDBOX_LIMITS } from './limits.ts';

/** QuickJS stops itself at the limit, except inside some built-ins. Then its thread is ended, this much later. */
const GRACE_MS = 2000;
const MOST_SESSIONS = 32;

/** The code is deterministic, so these bring any worker to the state that another had. */
export interface History {
  id: number;
  code: string;
  requests: string[];
  /** It ran out of memory beside other sessions, so it gets the whole heap. */
  alone: boolean;
}

export interface Answer {
  verdict: Verdict;
  elapsedMs: number;
  /** Other sessions took a share of the memory. */
  crowded: boolean;
}

/** A worker that runs one job at a time, and keeps the sessions that it served last. */
export class Thread {
  /** When its job began. Infinity while it starts, and undefined while it has none. */
  busySince: number | undefined;
  ended = false;
  /** How many requests it has seen of each session, the least recently used first. */
  readonly #seen = new Map<number, number>();
  #dropped: number[] = [];
  // The nearest package.json says where the worker is: that of the bundle, or that of the checkout.
  readonly #worker = new Worker(createRequire(import.meta.url).resolve('#sandbox-worker'), {
    env: {},
    execArgv: [],
    resourceLimits: { stackSizeMb: 32, maxYoungGenerationSizeMb: 4 },
  });
  readonly #ready = once(this.#worker, 'message');

  constructor() {
    this.#worker.on('error', () => this.end());
  }

  holds(session: number): boolean {
    return this.#seen.has(session);
  }

  forget(session: number): void {
    if (this.#seen.delete(session)) this.#dropped.push(session);
  }

  /** Rejects only if the worker itself failed. */
  async run(history: History): Promise<Answer> {
    const watchdog = new AbortController();
    const { signal } = watchdog;
    this.busySince = Infinity;
    this.#worker.ref();
    try {
      await this.#ready;
      const start = (this.busySince = performance.now());
      this.#worker.postMessage(this.#jobFor(history));
      const crowded = this.#seen.size > 1;
      const answered = once(this.#worker, 'message', { signal }) as Promise<[Verdict]>;
      const [verdict] = await Promise.race([answered, overdue(signal)]);
      if ('exceeded' in verdict) this.end();
      return { verdict, crowded, elapsedMs: performance.now() - start };
    } finally {
      watchdog.abort();
      this.busySince = undefined;
      this.#worker.unref();
    }
  }

  end(): void {
    this.ended = true;
    void this.#worker.terminate();
  }

  #jobFor({ id, code, requests, alone }: History): Job {
    const seen = this.#seen.get(id);
    this.#seen.delete(id);
    for (const other of this.#seen.keys()) {
      if (alone || this.#seen.size >= MOST_SESSIONS) this.forget(other);
    }
    this.#seen.set(id, requests.length);
    const drop = this.#dropped;
    this.#dropped = [];
    return { session: id, drop, requests: requests.slice(seen), ...(seen === undefined && { code }) };
  }
}

async function overdue(signal: AbortSignal): Promise<[Verdict]> {
  await setTimeout(SANDBOX_LIMITS.instanceMs + GRACE_MS, undefined, { signal });
  // If it was this thread that stood still, the answer is waiting to be read.
  await setImmediate();
  return [{ exceeded: 'time', stack: '' }];
}

import { canonicalJson } from '../../values/canonical.ts';
import { InputError } from '../../values/problem.ts';
import { located, type Bundle } from './bundle.ts';
import type { Limit, Verdict } from './job.ts';
import type { Lane } from './lane.ts';
import { SANDBOX_LIMITS } from './limits.ts';
import { pool } from './pool.ts';
import type { Reply, Request, Thrown } from './protocol.ts';
import type { History } from './thread.ts';

const LONGEST_MESSAGE = 1000;
const MIB = 2 ** 20;

const EXCEEDED: Record<Limit, string> = {
  time: `the code ran longer than the limit of ${SANDBOX_LIMITS.instanceMs / 1000}s; look for an endless loop or a slow regular expression`,
  memory: `the code needs more memory than the limit of ${SANDBOX_LIMITS.memoryBytes / MIB} MiB`,
  stack: 'the calls nest deeper than the stack allows; look for an endless recursion',
  size: `the code declares more than the limit of ${SANDBOX_LIMITS.replyBytes / MIB} MiB at once`,
};

const ABSENT_GLOBAL =
  /^'?(process|require|Buffer|fetch|XMLHttpRequest|WebSocket|crypto|performance|set(Timeout|Interval|Immediate))'? is not defined/;

export function malformed(): InputError {
  return new InputError('the code does not answer as the SDK does; build the Component again');
}

let lastId = 0;

/** The conversation with one instance's code. */
export class Session {
  /** From then on any message may quote it, as one callback can leave a value for another. */
  sawSecret = false;
  readonly #history: History;

  constructor(
    private readonly bundle: Bundle,
    private readonly lane: Lane,
  ) {
    this.#history = { id: ++lastId, code: bundle.code, requests: [], alone: false };
  }

  /** `request` is called when its turn has come. Undefined if the run has already been told why it gets no reply. */
  send(request: () => Request): Promise<Reply | undefined> {
    const { lane } = this;
    return lane.inTurn(this.#history.requests.length > 0, async () => {
      // With sorted keys, a loop over a map goes the same way wherever the map came from.
      const json = canonicalJson(request());
      if (lane.closed) return undefined;
      this.#history.requests.push(json);
      const verdict = await this.#ask();
      if ('reply' in verdict && lane.spentMs <= SANDBOX_LIMITS.runMs) return verdict.reply;
      if ('error' in verdict) throw this.explain(verdict.error);
      if ('malformed' in verdict) throw malformed();
      lane.closed = true;
      if ('exceeded' in verdict) {
        throw new InputError(located(this.bundle.locate(verdict.stack), EXCEEDED[verdict.exceeded]));
      }
      const limit = `${SANDBOX_LIMITS.runMs / 1000}s`;
      throw new InputError(`the Stack's TypeScript ran longer than the limit of ${limit} in all; split the Stack`);
    });
  }

  /** `fallback` is the call stack to blame if the error's own has no line of the author's. */
  explain({ message, stack, safe }: Thrown, fallback = ''): InputError {
    let text = message.slice(0, LONGEST_MESSAGE) || 'the code threw an error with no message';
    if (message === 'stack overflow') text = EXCEEDED.stack;
    else if (message === 'out of memory') text = EXCEEDED.memory;
    else if (this.sawSecret && !safe) text = 'the code threw an error, which is not shown since it has seen a secret';
    else if (ABSENT_GLOBAL.test(text)) text += '; a Component has no files, network, environment, clock or randomness';
    return new InputError(located(this.bundle.locate(stack) ?? this.bundle.locate(fallback), text));
  }

  close(): void {
    pool.forget(this.#history.id);
  }

  async #ask(): Promise<Verdict> {
    const { verdict, elapsedMs, crowded } = await pool.run(this.#history, this.lane.namespace);
    this.lane.spentMs += elapsedMs;
    if (!crowded || !('exceeded' in verdict) || verdict.exceeded !== 'memory') return verdict;
    this.#history.alone = true;
    return this.#ask();
  }
}

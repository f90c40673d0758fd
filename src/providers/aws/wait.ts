import { setTimeout as delay } from 'node:timers/promises';
import { ProviderError } from '../errors.ts';
import type { AwsCallContext, AwsContext, AwsSession } from './session.ts';

/** For a field that the SDK types as optional though AWS always sends it. */
export function required<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new ProviderError('unknown', `AWS answered without ${what}`);
  return value;
}

/** For calls made on behalf of many Stacks, which none of them may interrupt. */
export function sharedContext(session: AwsSession): AwsCallContext {
  return { session, stack: { namespace: '', name: '' }, sleep: delay };
}

/** A delay that doubles with each attempt, with jitter. */
export function backoff(attempt: number, firstMs: number, longestMs: number): number {
  return Math.min(longestMs, firstMs * 2 ** attempt) * (0.5 + Math.random() / 2);
}

/** How long something that is known to have been made may take to show: two minutes with the default window. */
export function patienceMs(session: AwsSession): number {
  return session.consistencyMs * 6;
}

const WATCH_MS = 500;

/** Waits for shared work, and stops waiting, without stopping the work, when the caller is interrupted or times out. */
export function interruptible<T>(context: Pick<AwsCallContext, 'sleep'>, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const watch = setInterval(() => {
      context.sleep(0).catch((error: Error) => {
        clearInterval(watch);
        reject(error);
      });
    }, WATCH_MS);
    work.finally(() => clearInterval(watch)).then(resolve, reject);
  });
}

/** Sleeps, and says what it was waiting for if the operation's time runs out. */
export async function pause(context: AwsCallContext, ms: number, reason: string): Promise<void> {
  try {
    await context.sleep(ms);
  } catch (error) {
    if (!(error instanceof ProviderError)) throw error;
    throw new ProviderError(error.kind, `${error.message}: ${reason}`, { cause: error });
  }
}

/**
 * Polls until `probe` gives something other than `undefined` or `false`, showing `waiting for <what>` in status. Ends
 * with the operation's timeout. A probe throws when it sees a state that cannot lead there.
 */
export async function waitFor<T>(
  context: AwsContext,
  what: string,
  probe: () => Promise<T | undefined | false>,
): Promise<T> {
  for (let attempt = 0; ; attempt++) {
    const result = await probe();
    if (result !== undefined && result !== false) return result;
    if (attempt === 0) context.progress(`waiting for ${what}`);
    await pause(context, backoff(attempt, 250, 10_000), `waiting for ${what}`);
  }
}

/** Polls while a read may lag behind a write, and then gives its last answer, whatever it is. */
export async function catchUp<T>(
  context: AwsCallContext,
  read: () => Promise<T>,
  current: (result: T) => boolean = (result) => result !== undefined,
  limitMs = patienceMs(context.session),
): Promise<T> {
  for (let attempt = 0, waited = 0; ; attempt++) {
    const result = await read();
    if (current(result) || waited >= limitMs) return result;
    const ms = backoff(attempt, 100, 5000);
    await context.sleep(ms);
    waited += ms;
  }
}

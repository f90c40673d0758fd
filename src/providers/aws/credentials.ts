import { messageOf } from '../../values/problem.ts';
import { ProviderError } from '../errors.ts';
import type { Credentials } from './session.ts';
import type { AwsSettings } from './settings.ts';

/** Longer than the five minutes before expiry at which SDK clients ask again. */
const REFRESH_MARGIN_MS = 10 * 60_000;

function lastsFor({ expiration }: Credentials, ms: number): boolean {
  return expiration === undefined || expiration.getTime() - Date.now() > ms;
}

/** Keeps credentials until shortly before they expire. If a refresh fails, the old ones serve while they last. */
export function refreshing(fetch: () => Promise<Credentials>): () => Promise<Credentials> {
  let current: Credentials | undefined;
  let pending: Promise<Credentials> | undefined;
  return async () => {
    if (current && lastsFor(current, REFRESH_MARGIN_MS)) return current;
    pending ??= fetch().finally(() => (pending = undefined));
    try {
      current = await pending;
    } catch (error) {
      if (!current || !lastsFor(current, 0)) throw error;
    }
    return current;
  };
}

export function baseCredentials({ credentials, region }: AwsSettings): () => Promise<Credentials> {
  if (!('ambient' in credentials)) return () => Promise.resolve({ ...credentials });
  return refreshing(async () => {
    const { ambientCredentials } = await import('./ambient.ts');
    return ambientCredentials(region).catch((cause: unknown) => {
      throw new ProviderError('transient', `no ambient AWS credentials: ${messageOf(cause)}`, { cause });
    });
  });
}

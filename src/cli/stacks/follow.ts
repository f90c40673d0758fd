import { RECONCILE_ANNOTATION, STACKS } from '../../api/names.ts';
import type { Stack } from '../../api/stack.ts';
import { nameOf } from '../../controller/core-kinds.ts';
import { hasStatus } from '../../kube/errors.ts';
import { Informer } from '../../kube/informer.ts';
import { messageOf } from '../../values/problem.ts';
import type { LiveStack } from '../cluster.ts';
import { warn } from '../output/lines.ts';

/** A longer delay would overflow a timer, which then fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export function hasOpenRequest({ metadata, status }: Stack): boolean {
  const requested = metadata.annotations?.[RECONCILE_ANNOTATION];
  return requested !== undefined && requested !== status?.lastHandledReconcileAt;
}

/** Watches a Stack, through lost connections too, until `ends` says so. Gives the Stack as it was last seen. */
export async function follow(
  { client, stack }: LiveStack,
  timeoutMs: number,
  ends: (stack: Stack) => boolean,
): Promise<{ end: 'reached' | 'gone' | 'timeout'; stack: Stack }> {
  const { namespace, name } = nameOf(stack);
  let latest = stack;
  let stop = (): void => undefined;
  let warned = false;
  const ended = new Promise<'reached' | 'gone' | 'timeout'>((resolve, reject) => {
    const informer = new Informer<Stack>(
      client,
      { resource: STACKS, namespace },
      {
        fieldSelector: `metadata.name=${name}`,
        onChange: (_, current) => {
          latest = current ?? latest;
          if (!current || current.metadata.uid !== stack.metadata.uid) finish('gone');
          else if (ends(current)) finish('reached');
        },
        onError: (error) => {
          if (hasStatus(error, 401, 403)) reject(error);
          else if (!warned) warn(`${messageOf(error)}; trying again`);
          warned = true;
        },
      },
    );
    const finish = (end: 'reached' | 'gone' | 'timeout'): void => (stop(), resolve(end));
    const timer = setTimeout(() => finish('timeout'), Math.min(timeoutMs, LONGEST_TIMER_MS));
    stop = () => (informer.stop(), clearTimeout(timer));
    informer.start();
    void informer.synced.then(() => informer.values().length === 0 && finish('gone'));
  });
  return { end: await ended.finally(stop), stack: latest };
}

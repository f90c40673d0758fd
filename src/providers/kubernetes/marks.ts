import { digest } from '../../values/canonical.ts';
import { isMap } from '../../values/value.ts';
import type { ObjectMeta } from '../../kube/types.ts';
import type { Owner } from '../contract.ts';

/** As an annotation it holds the owner; as a label, a hash to select by. */
export const OWNER_KEY = 'plumbline.dev/owner';

export function ownerLabel({ installation, stack, path }: Owner): string {
  return digest([installation, stack, path], 32);
}

export function marksOf(owner: Owner): Record<'labels' | 'annotations', Record<string, string>> {
  const { installation, stack, path, instance, released } = owner;
  const text = JSON.stringify({ installation, stack, path, instance, ...(released ? { released } : {}) });
  return { labels: { [OWNER_KEY]: ownerLabel(owner) }, annotations: { [OWNER_KEY]: text } };
}

/** Both marks must agree: a Deployment hands its annotations down to ReplicaSets, and a Service its labels. */
export function ownerOf({ labels, annotations }: ObjectMeta): Owner | undefined {
  let marks: unknown;
  try {
    marks = JSON.parse(annotations?.[OWNER_KEY] ?? 'null');
  } catch {
    return undefined;
  }
  if (!isMap(marks)) return undefined;
  const { installation, stack, path, instance, released } = marks;
  if (typeof installation !== 'string' || typeof stack !== 'string') return undefined;
  if (typeof path !== 'string' || typeof instance !== 'string') return undefined;
  const owner = { installation, stack, path, instance, ...(released === true ? { released } : {}) };
  return labels?.[OWNER_KEY] === ownerLabel(owner) ? owner : undefined;
}

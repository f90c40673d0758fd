import type { JsonMap } from '../../values/value.ts';
import type { ResourceType } from '../contract.ts';
import { p } from '../schema.ts';
import { checkObject } from './check.ts';
import type { Cluster } from './cluster.ts';
import { frozenChanges, inputsOf, type Kind } from './kinds.ts';
import { mapAt } from './manifest.ts';
import { create, discover, find, read, remove, setOwner, update } from './operations.ts';

/** An absent namespace is the Stack's, which the other side may be naming. */
function mayShareName(old: JsonMap, next: JsonMap): boolean {
  const [a, b] = [mapAt(old, 'metadata'), mapAt(next, 'metadata')];
  return a.name !== undefined && a.name === b.name && (a.namespace === b.namespace || !a.namespace || !b.namespace);
}

export function objectType(kind: Kind): ResourceType<Cluster> {
  return {
    token: kind.token,
    description: `A ${kind.kind} of ${kind.apiVersion}, applied as the Stack's ServiceAccount.`,
    inputs: inputsOf(kind),
    openInputs: true,
    outputs: {
      metadata: p.any({ description: 'With the name, namespace and uid.' }),
      spec: p.any({ description: "With the server's defaults." }),
      status: p.any({ description: 'As last read.' }),
    },
    holdsData: kind.holdsData,
    naming: {
      property: 'metadata.name',
      prefixProperty: 'metadata.generateName',
      maxLength: kind.longestName ?? 63,
      lowercase: true,
    },
    uniqueKey: ['metadata.name', 'metadata.namespace'],
    collides: mayShareName,
    idempotentCreate: true,
    check: checkObject,
    replacedBy: (old, next) => frozenChanges(kind, old, next),
    unstableOutputs: (changed) => (changed.has('spec') ? ['status'] : []),
    create: (context, inputs) => create(kind, context, inputs),
    read: (context, known) => read(kind, context, known),
    update: (context, change) => update(kind, context, change),
    delete: (context, known) => remove(kind, context, known),
    find: (context, inputs) => find(kind, context, inputs),
    discover: (context, inputs, name) => discover(kind, context, inputs, name),
    setOwner: (context, known) => setOwner(kind, context, known),
  };
}

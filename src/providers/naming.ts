import { digest } from '../values/canonical.ts';
import { isMap, own, reveal, Unknown, type JsonMap, type Value } from '../values/value.ts';
import type { Naming, Owner } from './contract.ts';

const HASH_LENGTH = 6;
const RANDOM_LENGTH = 7;

/** The value at `metadata.name` and the like; unknown when something on the way is. */
export function valueAt(inputs: Value, dotted: string): Value | undefined {
  let value: Value | undefined = inputs;
  for (const key of dotted.split('.')) {
    if (value instanceof Unknown) return value;
    const child: Value | undefined = isMap(value) ? own(value, key) : undefined;
    value = child === undefined ? undefined : reveal(child);
  }
  return value ?? undefined;
}

export function declaredName(naming: Naming, inputs: JsonMap): string | undefined {
  const name = valueAt(inputs, naming.property);
  return typeof name === 'string' ? name : undefined;
}

function cleanBase(name: string, naming: Naming): string {
  const words = name.split(/[^A-Za-z0-9]+/).filter((word) => word !== '');
  const base = words.join('-').replace(/^(?![A-Za-z])/, 'r');
  return naming.lowercase ? base.toLowerCase() : base;
}

/** How every name generated for this Stack and path starts, so that a listing by prefix finds them. */
export function namePrefix(naming: Naming, base: string, owner: Omit<Owner, 'instance'>, inputs: JsonMap): string {
  const hash = digest([owner.installation, owner.stack, owner.path], HASH_LENGTH);
  const room = naming.maxLength - HASH_LENGTH - RANDOM_LENGTH - (naming.suffix?.(inputs).length ?? 0);
  const prefix = naming.prefixProperty === undefined ? undefined : valueAt(inputs, naming.prefixProperty);
  if (typeof prefix === 'string') return prefix.slice(0, room) + hash;
  const start = cleanBase(base, naming).slice(0, room - 1);
  return `${start.replace(/-$/, '')}-${hash}`;
}

/** The same for every retry of one instance, and new for its replacement. */
export function generateName(naming: Naming, base: string, owner: Owner, inputs: JsonMap): string {
  const random = owner.instance.slice(0, RANDOM_LENGTH);
  return namePrefix(naming, base, owner, inputs) + random + (naming.suffix?.(inputs) ?? '');
}

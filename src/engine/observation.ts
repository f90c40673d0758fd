import type { Observed, ResourceType } from '../providers/contract.ts';
import { childSchema, hasTrait, type Properties, type Schema } from '../providers/schema.ts';
import { canonicalJson } from '../values/canonical.ts';
import { equal, hasSecret, isMap, mapValues, own, redact, Secret, withoutNulls } from '../values/value.ts';
import type { Value, ValueMap } from '../values/value.ts';
import { secretTexts, spellings } from './scrubber.ts';
import type { ResourceRecord } from './state/model.ts';

interface Described {
  inputs: Properties;
  outputs: Properties;
}

/** What decides which of a resource's outputs are secret. */
export interface SecretSources {
  inputs: ValueMap;
  attempted?: ValueMap;
  options: { secretOutputs?: string[] };
}

function markBySchema(schema: Schema | undefined, value: Value): Value {
  if (!schema || !hasTrait(schema, 'secret')) return value;
  if (schema.secret) return new Secret(value);
  if (Array.isArray(value)) return value.map((item) => markBySchema(childSchema(schema, 0), item));
  return isMap(value) ? mapValues(value, (item, key) => markBySchema(childSchema(schema, key), item)) : value;
}

/** Gives a function that marks a named output secret if the type or the manifest says so, or it repeats a secret. */
export function secretMarker(type: Described, sources: SecretSources): (value: Value, name: string) => Value {
  const given = [sources.inputs, sources.attempted ?? {}];
  const secretInput = (name: string): boolean => given.some((inputs) => hasSecret(own(inputs, name)));
  // A type knows where its own secret inputs end up. One that only the program marked can surface anywhere, as in an ARN.
  const needles = given
    .flatMap((inputs) => Object.entries(inputs))
    .flatMap(([name, value]) => (own(type.inputs, name)?.secret ? [] : secretTexts(value)))
    .flatMap((text) => [text, ...spellings(text)].map((spelling) => spelling.toLowerCase()));
  const repeatsSecret = (value: Value): boolean => {
    const text = needles.length > 0 ? JSON.stringify(value).toLowerCase() : '';
    return needles.some((needle) => text.includes(needle));
  };
  return (value, name) => {
    const output = own(type.outputs, name);
    const secret =
      secretInput(name) ||
      sources.options.secretOutputs?.includes(name) === true ||
      output?.derivedFrom?.some(secretInput) === true ||
      repeatsSecret(value);
    return secret ? new Secret(value) : markBySchema(output, markBySchema(own(type.inputs, name), value));
  };
}

export function markId(type: Described, sources: SecretSources, id: string): string | Secret {
  const named = Object.values(sources.inputs).some((value) => value instanceof Secret && value.reveal() === id);
  return named || hasSecret(secretMarker(type, sources)(id, 'id')) ? new Secret(id) : id;
}

/** The record with what was observed. */
export function observe(
  type: ResourceType,
  record: ResourceRecord,
  observed: { id: Observed['id']; properties: ValueMap },
): ResourceRecord {
  const outputs = mapValues(withoutNulls(observed.properties), secretMarker(type, record));
  return { ...record, id: markId(type, record, observed.id), outputs, name: undefined, gone: undefined };
}

/** Equality that also sees a value turn secret. */
export function identical(a: unknown, b: unknown): boolean {
  const [left, right] = [(a ?? null) as Value, (b ?? null) as Value];
  if (!equal(left, right)) return false;
  return (!hasSecret(left) && !hasSecret(right)) || canonicalJson(redact(left)) === canonicalJson(redact(right));
}

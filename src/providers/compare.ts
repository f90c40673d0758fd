import { canonicalJson } from '../values/canonical.ts';
import { equal, isMap, own, type Json, type JsonMap } from '../values/value.ts';
import { childSchema, type Schema } from './schema.ts';

interface Difference {
  keys: (string | number)[];
  desired: Json | undefined;
  actual: Json | undefined;
}

/** Clouds leave out what is empty. */
export function isEmpty(value: Json | undefined): boolean {
  if (value === undefined || value === null || value === '') return true;
  return typeof value === 'object' && Object.keys(value).length === 0;
}

function parsed(text: Json): Json {
  try {
    return typeof text === 'string' ? (JSON.parse(text) as Json) : text;
  } catch {
    return text;
  }
}

/** Pairs each desired item with an actual item of its own. One may match several, so earlier pairs can be undone. */
function sameMembers(items: Schema, desired: Json[], actual: Json[]): boolean {
  const partners = new Map<number, Json>();
  // Equal items pair up without a search, which keeps a large set cheap.
  const places = new Map(actual.map((item, index) => [canonicalJson(item), index]));
  const pair = (item: Json, tried: Set<number>): boolean => {
    const twin = places.get(canonicalJson(item));
    const free = (candidate: Json, i: number): boolean => !partners.has(i) && matches(items, item, candidate);
    const freed = (candidate: Json, i: number): boolean =>
      !tried.has(i) && matches(items, item, candidate) && pair(partners.get(i) ?? null, tried.add(i));
    let index = twin !== undefined && !partners.has(twin) ? twin : actual.findIndex(free);
    if (index < 0) index = actual.findIndex(freed);
    if (index >= 0) partners.set(index, item);
    return index >= 0;
  };
  return desired.every((item) => pair(item, new Set()));
}

function mapDifferences(schema: Schema, desired: JsonMap, actual: JsonMap): Difference[] {
  const ownedWhole = schema.type === 'map' && !schema.partial;
  const keys = new Set([...Object.keys(desired), ...(ownedWhole ? Object.keys(actual) : [])]);
  return [...keys].flatMap((key) => {
    const [want, have] = [own(desired, key) ?? undefined, own(actual, key) ?? undefined];
    // In a map, a key with an empty value is still a key.
    if (schema.type === 'map' && (want === undefined) !== (have === undefined)) {
      return [{ keys: [key], desired: want, actual: have }];
    }
    return want === undefined ? [] : below(key, differences(childSchema(schema, key), want, have));
  });
}

function below(key: string | number, found: Difference[]): Difference[] {
  return found.map((difference) => ({ ...difference, keys: [key, ...difference.keys] }));
}

function structuralDifferences(schema: Schema, desired: Json, actual: Json): Difference[] | boolean {
  if (schema.matches) return schema.matches(desired, actual);
  if (schema.type === 'json') return equal(parsed(desired), parsed(actual));
  if (schema.type === 'asset' || schema.type === 'archive') return equal(desired, actual);
  if (isMap(desired) && isMap(actual)) return mapDifferences(schema, desired, actual);
  if (!Array.isArray(desired) || !Array.isArray(actual)) return desired === actual;
  if (desired.length !== actual.length) return false;
  const items = childSchema(schema, 0);
  if (schema.type === 'array' && schema.set) return sameMembers(items, desired, actual);
  return desired.flatMap((item, i) => below(i, differences(items, item, actual[i])));
}

/** Where the cloud's value departs from a declared one, after the type's own normalisation. */
export function differences(schema: Schema, desired: Json, actual: Json | undefined): Difference[] {
  if (schema.writeOnly) return [];
  const whole = [{ keys: [], desired, actual: actual ?? undefined }];
  const container = schema.type === 'map' || schema.type === 'object' ? {} : schema.type === 'array' ? [] : undefined;
  const found = actual ?? schema.default ?? container;
  if (found === undefined) return isEmpty(desired) ? [] : whole;
  if (equal(desired, found)) return [];
  const result = schema.normalize
    ? structuralDifferences(schema, schema.normalize(desired), schema.normalize(found))
    : structuralDifferences(schema, desired, found);
  if (typeof result === 'boolean') return result ? [] : whole;
  // Places inside a normalised value are not the manifest's.
  return schema.normalize && result.length > 0 ? whole : result;
}

export function matches(schema: Schema, desired: Json, actual: Json | undefined): boolean {
  return differences(schema, desired, actual).length === 0;
}

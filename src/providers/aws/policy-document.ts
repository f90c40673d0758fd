import { canonicalJson } from '../../values/canonical.ts';
import { isMap, mapValues, type Json } from '../../values/value.ts';
import { isEmpty } from '../compare.ts';
import { p, type Traits } from '../schema.ts';

/** What AWS fills in when a policy names no version. */
const OLDEST_VERSION = '2008-10-17';

export function listOf(value: Json | undefined): Json[] {
  return Array.isArray(value) ? value : value === undefined ? [] : [value];
}

/** One value is a list of one; order, repeats and the quotes around a number or boolean do not count. */
function setOf(value: Json | undefined, spell = (text: string): string => text): string[] {
  const texts = listOf(value).map((item) => spell(typeof item === 'string' ? item : canonicalJson(item)));
  return [...new Set(texts)].sort();
}

function withoutEmpty(map: Record<string, Json>): Json {
  return mapValues(map, (value) => (isEmpty(value) ? undefined : value));
}

/** AWS stores an account's id as the ARN of its root, and some services `*` as `{AWS: "*"}`. */
function principals(value: Json): Json {
  const byKind = value === '*' ? { AWS: '*' } : value;
  if (!isMap(byKind)) return value;
  const shorten = (text: string): string => text.replace(/^arn:[\w-]+:iam::(\d{12}):root$/, '$1');
  return withoutEmpty(mapValues(byKind, (names) => setOf(names, shorten)));
}

function conditions(value: Json): Json {
  if (!isMap(value)) return value;
  // Keys ignore case, and two spellings of one key are two tests.
  const tests = (keys: Json): Json =>
    isMap(keys) ? setOf(Object.entries(keys).map(([key, values]) => [key.toLowerCase(), setOf(values)])) : keys;
  return withoutEmpty(mapValues(value, tests));
}

function element(value: Json, name: string): Json {
  if (name === 'Action' || name === 'NotAction') return setOf(value, (action) => action.toLowerCase());
  if (name === 'Resource' || name === 'NotResource') return setOf(value);
  if (name === 'Principal' || name === 'NotPrincipal') return principals(value);
  return name === 'Condition' ? conditions(value) : value;
}

function parsePolicy(text: string): Json | undefined {
  try {
    return JSON.parse(text) as Json;
  } catch {
    return undefined;
  }
}

/** The same text for all the forms in which AWS may hand one policy back. */
export function canonicalPolicy(text: string): string {
  const policy = parsePolicy(text);
  if (!isMap(policy)) return text;
  const statements = listOf(policy.Statement).map((one) => (isMap(one) ? withoutEmpty(mapValues(one, element)) : one));
  return canonicalJson(withoutEmpty({ Version: OLDEST_VERSION, ...policy, Statement: setOf(statements) }));
}

function policyProblem(text: string): string | undefined {
  const policy = parsePolicy(text);
  if (isMap(policy) && listOf(policy.Statement).every(isMap) && Object.hasOwn(policy, 'Statement')) return undefined;
  return 'must be a policy document: a map with a Statement, which is a list of maps';
}

/** The schema of a policy in IAM's language, compared by what it means. */
export function policyDocument<const O extends Traits<string>>(options: O): ReturnType<typeof p.json<O>> {
  return p.json<O>({ normalize: canonicalPolicy, validate: policyProblem, ...options });
}

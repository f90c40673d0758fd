import { childSchema, type Schema } from '../providers/schema.ts';
import { InputError } from '../values/problem.ts';
import { didYouMean } from '../values/suggest.ts';
import { isMap, own, put, reveal, Secret, Unknown, type Value, type ValueMap } from '../values/value.ts';

export type Keys = (string | number)[];

const ANY_KEY = Symbol('*');
type Pattern = (string | number | typeof ANY_KEY)[];

const SEGMENT = /\.?(?:\[(\d+|\*)\]|\[("(?:[^"\\]|\\["\\])*")\]|([^.[\]"]+))/y;

/** Reads `tags.Team`, `rules[*].port`, `tags["a.b"]` and `*`. */
export function parsePattern(text: string): Pattern {
  const pattern: Pattern = [];
  for (SEGMENT.lastIndex = 0; SEGMENT.lastIndex < text.length || pattern.length === 0;) {
    const match = SEGMENT.exec(text);
    if (!match) throw new InputError('is not a property path; write it like tags.Team, rules[0].port or tags["a.b"]');
    const [, index, quoted, name = ''] = match;
    if (index === '*' || name === '*') pattern.push(ANY_KEY);
    else if (index !== undefined) pattern.push(Number(index));
    else pattern.push(quoted === undefined ? name : quoted.slice(1, -1).replace(/\\(.)/g, '$1'));
  }
  return pattern;
}

/** Throws unless the schema has such a place. A path to a place that a value merely lacks is fine. */
export function checkPattern(root: Schema, pattern: Pattern): void {
  let schema = root;
  for (const key of pattern) {
    if (schema.type === 'any' || (key === ANY_KEY && schema.type === 'object')) return;
    if (schema.type === 'object' && !schema.open && !own(schema.properties, String(key))) {
      throw new InputError(
        `there is no property "${String(key)}"${didYouMean(String(key), Object.keys(schema.properties))}`,
      );
    }
    if (schema.type === 'array' ? typeof key === 'string' : schema.type !== 'map' && schema.type !== 'object') {
      throw new InputError(
        schema.type === 'array' ? 'reaches into a list; use [0] or [*]' : 'reaches into a value that has no parts',
      );
    }
    schema = childSchema(schema, key === ANY_KEY ? 0 : key);
  }
}

function childOf(value: Value | undefined, key: string | number): Value | undefined {
  if (Array.isArray(value)) return typeof key === 'number' ? value[key] : undefined;
  return isMap(value) ? own(value, String(key)) : undefined;
}

/** The part at the keys. It is secret if anything around it is. */
export function partAt(value: Value | undefined, [key, ...rest]: Keys): Value | undefined {
  if (key === undefined || value instanceof Unknown) return value;
  if (!(value instanceof Secret)) return partAt(childOf(value, key), rest);
  const part = partAt(value.reveal(), [key, ...rest]);
  return part === undefined ? undefined : new Secret(part);
}

function overlayOne(base: Value | undefined, source: Value | undefined, pattern: Pattern): Value | undefined {
  const [key, ...rest] = pattern;
  if (key === undefined) return source;
  if (base instanceof Unknown || source instanceof Unknown) return base;
  if (base instanceof Secret || source instanceof Secret) {
    const result = overlayOne(reveal(base ?? null) ?? undefined, reveal(source ?? null), pattern);
    return result === undefined ? undefined : new Secret(result);
  }
  if (Array.isArray(base)) {
    // A list keeps its length: an item that only one side has is a change to the list.
    const hit = (index: number): boolean => (key === ANY_KEY || key === index) && childOf(source, index) !== undefined;
    return base.map((item, index) => (hit(index) ? (overlayOne(item, childOf(source, index), rest) ?? item) : item));
  }
  if (!isMap(base) && (base !== undefined || !isMap(source))) return base;
  const result: ValueMap = { ...base };
  const keys = key === ANY_KEY ? Object.keys({ ...base, ...(isMap(source) && source) }) : [String(key)];
  for (const name of keys) {
    const part = overlayOne(own(result, name), childOf(source, name), rest);
    if (part === undefined) Reflect.deleteProperty(result, name);
    else put(result, name, part);
  }
  return base === undefined && Object.keys(result).length === 0 ? undefined : result;
}

/** `base`, except that at each pattern it has what `source` has, or lacks what that lacks. */
export function overlay(base: ValueMap, source: ValueMap, patterns: readonly Pattern[]): ValueMap {
  return patterns.reduce((result, pattern) => overlayOne(result, source, pattern) as ValueMap, base);
}

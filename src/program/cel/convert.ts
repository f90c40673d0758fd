import { celList, celMap, isCelList, isCelMap, isCelType, isCelUint, type CelValue } from '@bufbuild/cel';
import { InputError } from '../../values/problem.ts';
import { isMap, put, type Value, type ValueMap } from '../../values/value.ts';
import { sortedEntries } from '../functions/collections.ts';
import { callLibrary } from './library.ts';

// Conversion keeps identity in both directions. A resource is still a resource when it comes back, a large value is
// converted once for a whole loop, and an unknown or a secret travels through CEL as an empty map that stands for it.
const celForms = new WeakMap<object, CelValue>();
const origins = new WeakMap<object, Value>();

export function toCel(value: Value): CelValue {
  if (typeof value === 'number') return Number.isSafeInteger(value) ? BigInt(value) : value;
  if (typeof value !== 'object' || value === null) return value;
  let form = celForms.get(value);
  if (form) return form;
  const entries = isMap(value) ? sortedEntries(value) : [];
  form = Array.isArray(value)
    ? celList(value.map(toCel))
    : celMap(new Map(entries.map(([key, item]) => [key, toCel(item)])));
  celForms.set(value, form);
  origins.set(form, value);
  return form;
}

/** The value that a CEL list or map was made from, if any. */
export function originOf(value: CelValue): Value | undefined {
  return typeof value === 'object' && value !== null ? origins.get(value) : undefined;
}

function scalarFromCel(value: CelValue): Value {
  if (isCelUint(value)) return scalarFromCel(value.value);
  if (typeof value === 'bigint' || typeof value === 'number') {
    const number = Number(value);
    if (typeof value === 'bigint' ? Number.isSafeInteger(number) : Number.isFinite(number)) return number;
    throw new InputError('the number cannot be held exactly; turn it into text with string()');
  }
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (isCelType(value)) return value.name;
  const written = callLibrary('string', undefined, [value]);
  if (typeof written !== 'string') throw new InputError('the value has no form in JSON');
  return written;
}

/** Bytes become base64; timestamps, durations and the keys of maps become text. */
export function fromCel(value: CelValue): Value {
  if (!isCelList(value) && !isCelMap(value)) return scalarFromCel(value);
  let result = origins.get(value);
  if (result) return result;
  if (isCelList(value)) result = Array.from(value, fromCel);
  else {
    const map: ValueMap = {};
    for (const [key, item] of value) put(map, String(isCelUint(key) ? key.value : key), fromCel(item));
    result = map;
  }
  origins.set(value, result);
  return result;
}

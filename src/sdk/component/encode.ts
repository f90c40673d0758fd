import type { Encoded } from '../../program/sandbox/protocol.ts';
import { record, recorder, UsageError } from './recorder.ts';

const DEEPEST = 64;

/** What each Output and each resource stands for. */
export const meanings = new WeakMap<object, Encoded>();

export function recordApply(of: Encoded, callback: (value: never) => unknown): Encoded {
  const node = record({ kind: 'apply', of });
  recorder.callbacks.set(node, callback);
  return { node, keys: [] };
}

function isConstant(encoded: Encoded): encoded is { value: unknown } {
  return 'value' in encoded;
}

function refuse(what: string): never {
  throw new UsageError(`${what} cannot be a property or an output; use text, numbers, booleans, arrays and objects`);
}

export function encodeEntries(value: object, depth = 0): [string, Encoded][] {
  const entries = Object.entries(value).filter(([, item]) => item !== undefined);
  return entries.map(([key, item]) => [key, encode(item, depth + 1)]);
}

export function encode(value: unknown, depth = 0): Encoded {
  if (value === undefined || value === null) return { value: null };
  if (typeof value === 'number' && !Number.isFinite(value)) refuse('NaN or Infinity');
  if (['string', 'number', 'boolean'].includes(typeof value)) return { value };
  if (typeof value !== 'object') refuse(`a ${typeof value}`);
  const meaning = meanings.get(value);
  if (meaning) return meaning;
  if (value instanceof Promise) return recordApply({ value: null }, () => value);
  if (depth > DEEPEST) refuse(`a value that holds itself, or nests deeper than ${DEEPEST} levels,`);
  if (Array.isArray(value)) {
    const list = Array.from(value, (item) => encode(item, depth + 1));
    return list.every(isConstant) ? { value: list.map((item) => item.value) } : { list };
  }
  const kind = Object.prototype.toString.call(value).slice('[object '.length, -1);
  if (kind !== 'Object' && kind !== 'Module') refuse(`a ${kind}`);
  const map = encodeEntries(value, depth);
  const constants = map.flatMap(([key, item]) => (isConstant(item) ? [[key, item.value] as const] : []));
  return constants.length === map.length ? { value: Object.fromEntries(constants) } : { map };
}

import { canonicalJson } from '../../values/canonical.ts';
import { InputError } from '../../values/problem.ts';
import { equal, isMap, own, type Json, type Value, type ValueMap } from '../../values/value.ts';
import { mismatch } from '../evaluate/plain.ts';
import { formatCount } from '../limits.ts';
import { pure, type PureFunction } from './pure.ts';
import { anything, integer, json, list, listOf, look, map, number, optional, text } from './readers.ts';
import type { Reader } from './readers.ts';

const LONGEST_RANGE = 100_000;

const length: Reader<number> = (value, taint) => {
  const content = look(value, taint);
  if (typeof content === 'string') return Array.from(content).length;
  if (Array.isArray(content)) return content.length;
  if (isMap(content)) return Object.keys(content).length;
  throw new InputError(mismatch('a list, a map or text', content));
};

const flattened: Reader<Value[]> = (value, taint) =>
  list(value, taint).flatMap((item) => (Array.isArray(look(item, taint)) ? flattened(item, taint) : [item]));

const sortable: Reader<string | number> = (value, taint) => {
  const content = look(value, taint);
  return typeof content === 'number' ? content : text(content, taint);
};

export function sortedEntries(input: ValueMap): [string, Value][] {
  return Object.entries(input).sort(([a], [b]) => (a < b ? -1 : 1));
}

export function range(start: number, limit: number, step = start > limit ? -1 : 1): number[] {
  if (step === 0) throw new InputError('the step may not be 0');
  const count = Math.max(0, Math.ceil((limit - start) / step));
  if (count > LONGEST_RANGE) throw new InputError(`a range has at most ${formatCount(LONGEST_RANGE)} elements`);
  return Array.from({ length: count }, (_, index) => start + index * step);
}

function extreme(pick: (a: number, b: number) => number): PureFunction {
  return pure({ input: listOf(number) }, ({ input }) => {
    if (input.length === 0) throw new InputError('the list is empty');
    return input.reduce((a, b) => pick(a, b));
  });
}

function picking(pick: PureFunction): PureFunction {
  return { ...pick, picks: true };
}

/** What `std:lookup` and `std:coalesce` refuse to leave empty is `null` in CEL, where that means absent. */
function orRefuse(value: Value, refusal: string | undefined): Value {
  if (value === null && refusal !== undefined) throw new InputError(refusal);
  return value;
}

export function lookup(refusal?: string): PureFunction {
  return picking(
    pure({ map: optional(map), key: text, default: anything }, (a) =>
      orRefuse(own(a.map, a.key) ?? a.default, refusal),
    ),
  );
}

export function coalesce(refusal?: string): PureFunction {
  return pure({ input: listOf(json) }, (a) => orRefuse(a.input.find(isFilled) ?? null, refusal));
}

function isFilled(item: Json): boolean {
  return item !== null && item !== '';
}

function isTrue(item: Json): boolean {
  return item === true || item === 'true';
}

function rounding(change: (input: number) => number): PureFunction {
  return pure({ input: number }, ({ input }) => change(input));
}

/** Names and parameters are those of Pulumi's `std` package. */
export const COLLECTION_FUNCTIONS = {
  length: pure({ input: length }, (a) => a.input),
  concat: pure({ input: listOf(list) }, (a) => a.input.flat()),
  merge: pure({ input: listOf(optional(map)) }, (a) =>
    Object.fromEntries(a.input.flatMap((each) => Object.entries(each ?? {}))),
  ),
  keys: pure({ input: map }, (a) => Object.keys(a.input).sort()),
  values: pure({ input: map }, (a) => sortedEntries(a.input).map(([, value]) => value)),
  lookup: lookup('the map lacks the key, and there is no default'),
  zipmap: pure({ keys: listOf(text), values: list }, ({ keys, values }) => {
    if (keys.length !== values.length) throw new InputError('there must be as many keys as values');
    return Object.fromEntries(keys.map((key, index) => [key, values[index] ?? null]));
  }),
  element: picking(
    pure({ input: list, index: integer }, ({ input, index }) => {
      if (input.length === 0) throw new InputError('the list is empty');
      return input.at(index % input.length) ?? null;
    }),
  ),
  slice: pure({ list, from: optional(integer), to: optional(integer) }, (a) => {
    const position = (bound: number): number => (bound < 0 ? bound + a.list.length : bound);
    const [from, to] = [position(a.from ?? 0), position(a.to ?? a.list.length)];
    if (from < 0 || from > to || to > a.list.length) throw new InputError('the bounds lie outside the list');
    return a.list.slice(from, to);
  }),
  chunklist: pure({ input: list, size: integer }, ({ input, size }) => {
    if (size < 1) throw new InputError('the size must be at least 1');
    return range(0, input.length, size).map((start) => input.slice(start, start + size));
  }),
  flatten: pure({ input: flattened }, (a) => a.input),
  reverse: pure({ input: list }, (a) => a.input.toReversed()),
  sort: pure({ input: listOf(sortable) }, ({ input }) => {
    if (new Set(input.map((item) => typeof item)).size > 1) throw new InputError('the list mixes text and numbers');
    return input.toSorted((a, b) => (a < b ? -1 : Number(a > b)));
  }),
  distinct: pure({ input: listOf(json) }, (a) => [
    ...new Map(a.input.map((item) => [canonicalJson(item), item])).values(),
  ]),
  compact: pure({ input: listOf(json) }, (a) => a.input.filter(isFilled)),
  coalesce: coalesce('every item is empty'),
  coalescelist: pure({ input: listOf(list) }, (a) => a.input.find((item) => item.length > 0) ?? []),
  contains: pure({ input: listOf(json), element: json }, (a) => a.input.some((item) => equal(item, a.element))),
  index: pure({ input: listOf(json), element: json }, ({ input, element }) => {
    const index = input.findIndex((item) => equal(item, element));
    if (index < 0) throw new InputError('the list lacks the element');
    return index;
  }),
  alltrue: pure({ input: listOf(json) }, (a) => a.input.every(isTrue)),
  anytrue: pure({ input: listOf(json) }, (a) => a.input.some(isTrue)),
  range: pure({ limit: number, start: optional(number), step: optional(number) }, (a) =>
    range(a.start ?? 0, a.limit, a.step),
  ),
  sum: pure({ input: listOf(number) }, (a) => a.input.reduce((sum, item) => sum + item, 0)),
  min: extreme(Math.min),
  max: extreme(Math.max),
  abs: rounding(Math.abs),
  ceil: rounding(Math.ceil),
  floor: rounding(Math.floor),
};

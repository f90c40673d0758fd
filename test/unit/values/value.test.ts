import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { canonicalJson, digest } from '../../../src/values/canonical.ts';
import { parseDuration } from '../../../src/values/duration.ts';
import { formatKeys, formatProblem } from '../../../src/values/problem.ts';
import { equal, hasSecret, hasUnknown, mapValues, own, redact, Secret, toJson } from '../../../src/values/value.ts';
import { UNKNOWN, UNKNOWN_TEXT, withoutNulls, type JsonMap } from '../../../src/values/value.ts';

test('a secret prints nowhere by accident', () => {
  const value = { a: [new Secret({ key: 'hunter2' })] };
  expect([JSON.stringify(value), inspect(value, { depth: 9, showHidden: true }), value.a.join()].join()).not.toMatch(
    /hunter2|key/,
  );
  expect(toJson(value)).toEqual({ a: [{ key: 'hunter2' }] });
  expect(redact({ ...value, b: UNKNOWN })).toEqual({ a: ['[secret]'], b: UNKNOWN_TEXT });
});

test('marks are seen at any depth, and an unknown never reaches a provider', () => {
  const value = { a: [new Secret({ b: UNKNOWN })] };
  expect([hasSecret(value), hasUnknown(value), hasUnknown({ a: [null] })]).toEqual([true, true, false]);
  expect(() => toJson(value)).toThrow(/not known yet/);
});

test('equality ignores key order, secret marks and nulls, but not the order of a list', () => {
  expect(equal({ a: 1, b: [new Secret('x')], c: null }, { b: ['x'], a: 1, d: null })).toBe(true);
  expect([equal([1, 2], [2, 1]), equal(UNKNOWN, null), equal({}, []), equal({}, { a: 0 })]).not.toContain(true);
});

test('null means absent in maps, and stays in lists', () => {
  expect(withoutNulls({ a: null, b: [null, { c: null }], d: new Secret(null) })).toEqual({ b: [null, {}] });
});

test('__proto__ and constructor are ordinary keys', () => {
  const map = JSON.parse('{"__proto__": {"a": 1}}') as JsonMap;
  expect(JSON.stringify(mapValues(map, (value) => value))).toBe('{"__proto__":{"a":1}}');
  expect([own({}, 'constructor'), equal(map, {})]).toEqual([undefined, false]);
});

test('equal content has one text and one hash', () => {
  expect(canonicalJson({ b: [{ d: 1, c: undefined }], a: null })).toBe('{"a":null,"b":[{"d":1}]}');
  expect(digest({ a: 1, b: 2 })).toBe(digest({ b: 2, a: 1 }));
  expect(digest({ a: 1 })).not.toBe(digest({ a: '1' }));
});

test('durations', () => {
  expect(['1h30m', '1.5s', '20ms', '5', '1d', ''].map(parseDuration)).toEqual([
    5_400_000,
    1500,
    20,
    undefined,
    undefined,
    undefined,
  ]);
});

test('a problem names its place', () => {
  expect(formatKeys(['tags', 'a.b', 0, 'c'])).toBe('tags["a.b"][0].c');
  expect(formatProblem({ at: ['resources', 'nets'], path: 'nets[a]', message: 'no' })).toBe(
    'spec.resources.nets (nets[a]): no',
  );
});

import { expect, test } from 'vitest';
import { decodeState, encodeState } from '../../../src/engine/state/codec.ts';
import { UnreadableState } from '../../../src/engine/state/model.ts';
import { State } from '../../../src/engine/state/state.ts';
import { Secret, toJson, type Json, type JsonMap } from '../../../src/values/value.ts';
import { sealer } from '../../support/memory-cloud/store.ts';

const RECORD = { path: 'a', type: 'mem:cloud:Network', id: 'n-1', provider: { location: 'east' } };

test('every value comes back as it went in, whatever its keys', () => {
  const odd = JSON.parse('{"__proto__": {"$secret": "x"}, "constructor": {"$map": {"a": [1, null]}}}') as JsonMap;
  const state = new State();
  const inputs = { odd, same: 1, unread: 2, hidden: new Secret(odd) };
  state.put({
    ...RECORD,
    instance: 'i',
    phase: 'live',
    inputs,
    outputs: { same: 1, odd: 3 },
    dependsOn: [],
    options: {},
  });
  const stored = JSON.parse(JSON.stringify(encodeState(state, sealer))) as JsonMap;
  const read = decodeState(Object.entries(stored), sealer);
  expect(JSON.stringify(toJson(read.record('i')?.inputs ?? {}))).toBe(JSON.stringify(toJson(inputs)));
  expect(read.record('i')?.inputs.hidden).toBeInstanceOf(Secret);
  expect([read.record('i')?.outputs, read.hasChanges]).toEqual([{ same: 1, odd: 3 }, false]);
});

test.each<[string, Record<string, Json>, RegExp]>([
  ['an entry of no known kind', { 'x:1': {} }, /no known kind/],
  ['an entry that only starts like a known one', { metadata: {} }, /no known kind/],
  ['an entry that is no map', { 'r:1': 'text' }, /not a map/],
  ['a record without a path', { 'r:1': { ...RECORD, path: null } }, /"path"/],
  ['a phase from the future', { 'r:1': { ...RECORD, phase: 'melting' } }, /"phase"/],
  ['a pending record with an id', { 'r:1': { ...RECORD, phase: 'pending' } }, /pending and has an id/],
  ['two live records at a path', { 'r:1': RECORD, 'r:2': RECORD }, /2 live records/],
  ['a cycle', { 'r:1': { ...RECORD, dependsOn: ['2'] }, 'r:2': { ...RECORD, path: 'b', dependsOn: ['1'] } }, /cycle/],
  ['a secret that cannot be opened', { outputs: { a: { $secret: 'zz' } } }, /"outputs" cannot be read/],
])('%s is refused', (_, entries, message) => {
  const read = () => decodeState(Object.entries(entries), sealer);
  expect(read).toThrow(UnreadableState);
  expect(read).toThrow(message);
});

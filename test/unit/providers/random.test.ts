import { compare } from 'bcryptjs';
import { expect, test } from 'vitest';
import { randomCatalog } from '../../../src/providers/random/catalog.ts';
import { randomConnection } from '../../../src/providers/random/connect.ts';
import type { JsonMap } from '../../../src/values/value.ts';
import { driveResource } from '../../support/provider-driver.ts';

const random = (name: string, inputs: JsonMap) =>
  driveResource({ ...randomConnection, catalog: randomCatalog }, `random:index:${name}`, inputs);
const draw = async (name: string, inputs: JsonMap) => (await random(name, inputs)).create();

test.each<[string, JsonMap]>([
  ['RandomPassword', { length: 20 }],
  ['RandomString', { length: 20 }],
  ['RandomId', { byteLength: 12 }],
  ['RandomUuid', {}],
  ['RandomInteger', { min: Number.MIN_SAFE_INTEGER, max: Number.MAX_SAFE_INTEGER }],
  ['RandomPet', { length: 8 }],
])('%s differs at each draw, is stable after it, and is replaced by any change', async (name, inputs) => {
  const resource = await random(name, { ...inputs, keepers: { version: 1 } });
  const created = await resource.create();
  expect(resource.problems).toEqual([]);
  expect(await resource.read()).toEqual(created);
  expect(await resource.drift()).toEqual([]);
  expect((await draw(name, inputs)).id).not.toBe(created.id);
  expect(Object.values(resource.type.inputs).filter(({ replaces }) => !replaces)).toEqual([]);
});

test('a password is secret, absent from its id, and matches its hash', async () => {
  const password = await random('RandomPassword', { length: 24 });
  const { id, properties } = await password.create();
  expect(id).toBe(password.context.owner.instance);
  expect(await compare(properties.result as string, properties.bcryptHash as string)).toBe(true);
  expect(password.type.outputs).toMatchObject({ result: { secret: true }, bcryptHash: { secret: true } });
});

test('text keeps to its classes and minimums, in any position', async () => {
  const inputs = { length: 4, upper: false, minLower: 1, minNumeric: 1, minSpecial: 2, overrideSpecial: '😀' };
  const texts = await Promise.all(Array.from({ length: 200 }, async () => (await draw('RandomString', inputs)).id));
  const shapes = new Set(texts.map((text) => text.replace(/[a-z]/, 'a').replace(/\d/, '0').replaceAll('😀', '!')));
  expect(new Set([...shapes].map((shape) => Array.from(shape).sort().join('')))).toEqual(new Set(['!!0a']));
  expect(shapes.size).toBeGreaterThan(8);
  expect((await draw('RandomString', { length: 300, special: false, number: false })).id).toMatch(/^[a-zA-Z]{300}$/);
});

test('an integer covers both ends of its range, and follows its seed', async () => {
  const ids = (inputs: JsonMap) =>
    Promise.all(Array.from({ length: 200 }, async () => (await draw('RandomInteger', inputs)).id));
  expect(new Set(await ids({ min: -1, max: 1 }))).toEqual(new Set(['-1', '0', '1']));
  expect(new Set(await ids({ min: 0, max: 1e9, seed: 's' })).size).toBe(1);
});

test('a pet has its prefix and words', async () => {
  expect((await draw('RandomPet', {})).id).toMatch(/^[a-z]+-[a-z]+$/);
  expect((await draw('RandomPet', { length: 3, prefix: 'X', separator: '_' })).id).toMatch(/^X(_[a-z]+){3}$/);
});

test.each<[string, string, JsonMap]>([
  [
    'RandomId',
    'a-,_wA',
    { byteLength: 2, prefix: 'a-', hex: 'a-ff00', dec: 'a-65280', b64Std: 'a-/wA=', b64Url: 'a-_wA' },
  ],
  ['RandomInteger', '5,1,9', { result: 5, min: 1, max: 9 }],
  ['RandomString', 'abc', { result: 'abc', length: 3 }],
  ['RandomUuid', 'aabbccdd-eeff-0011-2233-445566778899', { result: 'aabbccdd-eeff-0011-2233-445566778899' }],
])('%s imports %s', async (name, id, properties) => {
  expect(await (await random(name, {})).import(id)).toMatchObject({ properties });
});

test.each(['RandomPassword', 'RandomId', 'RandomInteger', 'RandomUuid'])(
  '%s refuses an import, quoting nothing',
  async (name) => {
    await expect((await random(name, {})).import('s3cret!')).rejects.toThrow(/^cannot import(?!.*s3cret)/);
  },
);

test.each<[string, JsonMap, string]>([
  ['RandomPassword', { length: 1e9 }, 'length: '],
  ['RandomPassword', { length: 2, minLower: 2, minUpper: 1 }, 'length: must be at least the sum'],
  ['RandomString', { length: 2, lower: false, upper: false, numeric: false, special: false }, 'no characters are left'],
  ['RandomInteger', { min: 2, max: 1 }, 'max: must not be less than min'],
])('%s refuses %j', async (name, inputs, message) => {
  expect((await random(name, inputs)).problems).toEqual([expect.stringContaining(message)]);
});

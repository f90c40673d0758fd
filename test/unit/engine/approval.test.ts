import { describe, expect, test } from 'vitest';
import { DESTROY } from '../../support/memory-cloud/stack.ts';
import { applied, crashes, expectQuiet, fresh, network, resource, steps, verdict } from './helpers.ts';

const volume = (properties = {}) => resource('Volume', properties);
const BASE = { net: network({ zone: 'a' }), db: volume({ zone: 'a' }) };
const MODES = ['Never', 'DataLoss', 'Destructive', 'Always'] as const;

describe.each([
  ['a create', { ...BASE, more: volume() }, 'Always'],
  ['an update', { ...BASE, db: volume({ zone: 'a', size: 2 }) }, 'Always'],
  ['a replacement', { ...BASE, net: network({ zone: 'b' }) }, 'Destructive'],
  ['a delete', { db: BASE.db }, 'Destructive'],
  ['a replacement of data', { ...BASE, db: volume({ zone: 'b' }) }, 'DataLoss'],
  ['a delete of data', { net: BASE.net }, 'DataLoss'],
  ['a destroy', undefined, 'DataLoss'],
] as const)('%s', (_, spec, heldFrom) => {
  test.each(MODES)(`is held from ${heldFrom} up: %s`, async (approval) => {
    const { stack, cloud } = await applied(BASE, { approval });
    const request = spec ? {} : { destroy: DESTROY };
    const outcome = await stack.edit(spec ?? BASE).reconcile(request);
    const held = MODES.indexOf(approval) >= MODES.indexOf(heldFrom);
    expect([verdict(outcome), cloud.takeWrites().length > 0]).toEqual([held ? 'held' : 'converged', !held]);
    await stack.converge({ ...request, approve: outcome.plan?.id });
    expect(cloud.paths()).toEqual(Object.keys(spec ?? {}).sort());
  });
});

describe('a plan id', () => {
  test('is the same for the same plan, and waiting writes nothing', async () => {
    const { stack } = await applied(BASE, { approval: 'Always' });
    const { plan } = await stack.edit({ net: network({ zone: 'b' }) }).reconcile();
    const { revision } = stack.store;
    expect((await stack.reconcile({ checkDrift: true, approve: 'something else' })).plan).toEqual(plan);
    expect(stack.store.revision).toBe(revision);
  });

  test('differs with the inputs, the secrets, the Stack and what the cloud holds', async () => {
    const { stack, cloud } = await applied(BASE, { approval: 'Always' });
    const idFor = async (properties: object) =>
      (await stack.edit({ ...BASE, net: network({ zone: 'a', ...properties }) }).reconcile()).plan?.id;
    const ids = [await idFor({ size: 2 }), await idFor({ size: 3 })];
    ids.push(await idFor({ password: 'first' }), await idFor({ password: 'second' }));
    cloud.tamper('net', { size: 9 });
    ids.push(await idFor({ size: 2 }));
    stack.settings.uid = 'uid-2';
    ids.push(await idFor({ size: 2 }));
    expect(new Set(ids).size).toBe(6);
  });

  test('is not valid for the same change made a second time', async () => {
    const sized = (size: number) => ({ net: network({ size }) });
    const { stack } = await applied(sized(1), { approval: 'Always' });
    const approve = (await stack.edit(sized(2)).reconcile()).plan?.id;
    await stack.converge({ approve });
    await stack.edit(sized(1)).approve();
    expect(verdict(await stack.edit(sized(2)).reconcile({ approve }))).toBe('held');
  });

  test('of an edit is not valid for a destroy with the same steps', async () => {
    const { stack } = await applied(BASE, { approval: 'DataLoss' });
    const approve = (await stack.edit({}).reconcile()).plan?.id;
    expect(verdict(await stack.reconcile({ approve, destroy: DESTROY }))).toBe('held');
  });
});

describe('an accepted approval', () => {
  const spec = (zone: string, note = '') => ({ db: volume({ zone }), copy: volume({ parent: '${db.id}', note }) });
  async function halfApplied() {
    const world = await applied(spec('a'), { approval: 'Always' });
    const approve = (await world.stack.edit(spec('b')).reconcile()).plan?.id;
    world.cloud.fail('create', 'copy', 'crashAfter', 1);
    await crashes(world.stack, { approve });
    return world;
  }

  test('outlives the annotation, a restart and a partial apply', async () => {
    const { stack, cloud } = await halfApplied();
    await stack.converge();
    expect([cloud.paths(), cloud.one('db').properties.zone]).toEqual([['copy', 'db'], 'b']);
    expect(stack.store.read().entries('grant')).toEqual([]);
  });

  test('lapses when the spec changes', async () => {
    const { stack } = await halfApplied();
    expect(verdict(await stack.edit(spec('b', 'edited')).reconcile())).toBe('held');
  });

  test('is not stored again while something else stops the plan', async () => {
    const { stack } = await applied({ db: resource('Volume', {}, { protect: true }) }, { approval: 'Always' });
    const { plan } = await stack.edit({}).approve();
    const { revision } = stack.store;
    await stack.reconcile({ approve: plan?.id });
    expect(stack.store.revision).toBe(revision);
  });

  test('does not cover a step that turns out worse than planned', async () => {
    const spec = (size: number) => ({ net: network({ size }), db: volume({ zone: '${net.arn}' }) });
    const { stack, cloud } = await applied(spec(1), { approval: 'Always' });
    const { plan } = await stack.edit(spec(2)).reconcile();
    expect(steps(plan)).toEqual(['update net']);
    cloud.intercept(({ operation }) => void (operation === 'update' && (cloud.one('net').id = 'network-other')));
    const outcome = await stack.reconcile({ approve: plan?.id });
    expect([verdict(outcome), steps(outcome.plan)]).toEqual(['held', ['replace db']]);
    expect(cloud.takeWrites()).toEqual(['update net']);
  });

  test('for a release does not cover a delete', async () => {
    const { stack, cloud } = await applied(BASE, { approval: 'Always' });
    cloud.fail('setOwner', 'db');
    await stack.approve({ destroy: { ...DESTROY, retain: true } });
    expect(verdict(await stack.reconcile({ destroy: DESTROY }))).toBe('held');
  });
});

test('the remains of a failed create that could hold data are deleted only with an approval', async () => {
  const { stack, cloud } = fresh({ db: volume() }, { approval: 'DataLoss' });
  cloud.fail('configure', 'db');
  await stack.reconcile();
  expect(verdict(await stack.edit({}).reconcile())).toBe('held');
  await stack.approve();
  expect(cloud.all()).toEqual([]);
});

describe('a Provider that points elsewhere', () => {
  test.each(MODES)('is held under %s, and is no drift', async (approval) => {
    const { stack, cloud } = await applied({ net: network() }, { approval, drift: 'Correct' });
    stack.locations.default = 'west';
    const outcome = await stack.reconcile({ checkDrift: true });
    expect(outcome.plan?.steps).toMatchObject([{ action: 'replace', held: 'moves to another account or region' }]);
    expect([verdict(outcome), outcome.drift, cloud.takeWrites()]).toEqual(['held', [], []]);
    stack.locations.default = 'east';
    await expectQuiet(stack);
  });

  test('is held when the type changes too', async () => {
    const { stack } = await applied({ it: network() });
    stack.locations.default = 'west';
    expect(verdict(await stack.edit({ it: resource('Server') }).reconcile())).toBe('held');
  });

  test('deletes a fixed name first, since names can span regions', async () => {
    const { stack, cloud } = await applied({ role: resource('Role', { name: 'fixed' }) });
    stack.locations.default = 'west';
    await stack.approve();
    expect(cloud.takeWrites()).toEqual(['delete role', 'create role']);
  });

  test('keeps the record, with an error, while the old place cannot be reached', async () => {
    const { stack } = await applied({ net: network() });
    stack.locations.default = 'west';
    stack.unreachable.add('east');
    const outcome = await stack.approve({ checkDrift: true });
    expect(verdict(outcome)).toBe('failed: net: no access to east');
    expect(outcome.check).toMatchObject({ failures: [{ path: 'net' }], found: [] });
    expect(stack.records().map(({ provider }) => provider.location)).toEqual(['east', 'west']);
  });
});

describe('observe-only', () => {
  const observeOnly = true;

  test('plans and reports drift, and writes to no cloud', async () => {
    const { stack, cloud } = await applied(BASE, { drift: 'Correct' });
    cloud.tamper('net', { zone: 'b' });
    const outcome = await stack.edit({ net: BASE.net, more: network() }).reconcile({ observeOnly, checkDrift: true });
    expect([verdict(outcome), steps(outcome.plan)]).toEqual(['observed', ['delete db', 'create more', 'replace net']]);
    expect(outcome.drift).toMatchObject([{ path: 'net' }]);
    expect(verdict(await stack.reconcile({ observeOnly, destroy: DESTROY }))).toBe('observed');
    await stack.edit({ db: BASE.db, moved: network({ zone: 'b' }, { aliases: ['net'] }) }).reconcile({ observeOnly });
    expect(cloud.takeWrites()).toEqual([]);
  });

  test('accepts no approval', async () => {
    const { stack } = await applied(BASE, { approval: 'Always' });
    await stack.edit({}).approve({ observeOnly });
    expect(verdict(await stack.reconcile())).toBe('held');
  });
});

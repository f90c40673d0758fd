import { describe, expect, test } from 'vitest';
import { DESTROY } from '../../support/memory-cloud/stack.ts';
import { KINDS } from '../../support/memory-cloud/types.ts';
import { applied, expectQuiet, network, resource, steps } from './helpers.ts';

describe.each(Object.keys(KINDS))('%s', (kind) => {
  const spec = (properties = {}) => ({
    resources: { net: network(), it: resource(kind, { parent: '${net.id}', zone: 'a', ...properties }) },
    outputs: { arn: '${it.arn}' },
  });

  test('is created, and then left alone', async () => {
    const { stack, cloud } = await applied(spec({ size: 2, tags: { a: 'b' } }));
    expect(cloud.one('it').properties).toMatchObject({ parent: cloud.one('net').id, size: 2, tags: { a: 'b' } });
    expect(stack.outputs()).toEqual({ arn: `arn:${cloud.one('it').id}` });
    await expectQuiet(stack);
  });

  test('is updated in place, and loses a removed property', async () => {
    const { stack, cloud } = await applied(spec({ size: 2, note: 'x' }));
    const before = cloud.one('it');
    expect(steps(await stack.edit(spec({ tags: { a: 'b' } })).preview())).toEqual(['update it']);
    expect((await stack.converge()).applied).toEqual({ update: 1 });
    expect(cloud.one('it')).toBe(before);
    expect(before.properties).toMatchObject({ size: 1, tags: { a: 'b' } });
    expect(before.properties).not.toHaveProperty('note');
    await expectQuiet(stack);
  });

  test('is replaced', async () => {
    const { stack, cloud } = await applied(spec());
    const before = cloud.one('it');
    expect((await stack.apply(spec({ zone: 'b' }))).applied).toEqual({ replace: 1 });
    expect(cloud.deleted).toEqual([before]);
    expect(cloud.one('it').properties.zone).toBe('b');
    expect(stack.outputs()).toEqual({ arn: `arn:${cloud.one('it').id}` });
    await expectQuiet(stack);
  });

  test('is deleted when it leaves the manifest', async () => {
    const { stack, cloud } = await applied(spec());
    expect((await stack.apply({ net: network() })).applied).toEqual({ delete: 1 });
    expect(cloud.paths()).toEqual(['net']);
    await expectQuiet(stack);
  });

  test('is destroyed before what it is in', async () => {
    const { stack, cloud } = await applied(spec());
    await stack.converge({ destroy: DESTROY });
    expect(cloud.takeWrites()).toEqual(['delete it', 'delete net']);
    expect([cloud.all(), stack.records()]).toEqual([[], []]);
  });

  test('has its drift corrected', async () => {
    const { stack, cloud } = await applied(spec({ size: 2 }), { drift: 'Correct' });
    cloud.tamper('it', { size: 9 });
    const { check, corrected, drift } = await stack.converge({ checkDrift: true });
    expect(check?.found).toMatchObject([{ path: 'it', fields: [{ path: 'size', desired: 2, actual: 9 }] }]);
    expect([corrected.map(({ path }) => path), drift]).toEqual([['it'], []]);
    expect(cloud.one('it').properties.size).toBe(2);
    cloud.remove(cloud.one('it'));
    expect((await stack.converge({ checkDrift: true })).check?.found).toMatchObject([{ kind: 'Deleted' }]);
    expect(cloud.one('it').properties.size).toBe(2);
    await expectQuiet(stack);
  });
});

import { describe, expect, test } from 'vitest';
import type { PolicySubject, Violation } from '../../../src/engine/policy-check.ts';
import { UNKNOWN } from '../../../src/values/value.ts';
import { DESTROY, type Stack } from '../../support/memory-cloud/stack.ts';
import { applied, expectQuiet, fresh, network, verdict } from './helpers.ts';

describe('policy', () => {
  const violation = (path?: string, enforcement: Violation['enforcement'] = 'Mandatory'): Violation => {
    return { policy: 'house', rule: 'tidy', message: 'no', path, enforcement };
  };
  function judgePlans(stack: Stack, judge: (subjects: readonly PolicySubject[]) => Violation[]) {
    stack.policy.checkPlan = (subjects) => Promise.resolve({ violations: judge(subjects), undecided: [] });
  }

  test('sees every step with its defaults, and a mandatory rule stops them all', async () => {
    const { stack, cloud } = await applied({ net: network(), old: network() });
    let seen: readonly PolicySubject[] = [];
    judgePlans(stack, (subjects) => ((seen = subjects), [violation('added')]));
    expect(verdict(await stack.edit({ net: network(), added: network() }).reconcile())).toBe('forbidden');
    expect(seen.map(({ action, path }) => `${action} ${path}`).sort()).toEqual([
      'create added',
      'delete old',
      'same net',
    ]);
    expect(seen[0]?.properties).toEqual({ size: 1 });
    expect(cloud.takeWrites()).toEqual([]);
  });

  test('reports an advisory rule and goes on', async () => {
    const { stack } = fresh({ net: network() });
    judgePlans(stack, () => [violation('net', 'Advisory')]);
    expect((await stack.converge()).violations).toHaveLength(1);
  });

  test('is asked again just before a step, when its values are known', async () => {
    const { stack, cloud } = fresh({ net: network(), user: network({ link: '${net.id}' }) });
    const links: unknown[] = [];
    judgePlans(stack, (subjects) => (links.push(subjects[1]?.properties.link), []));
    stack.policy.checkStep = ({ path }, plan) => {
      if (path === 'user') links.push(plan()[1]?.properties.link);
      return Promise.resolve(path === 'user' ? [violation(path)] : []);
    };
    expect(verdict(await stack.reconcile())).toBe('failed: user: Policy house, rule tidy: no');
    expect([links, cloud.paths()]).toEqual([[UNKNOWN, cloud.one('net').id], ['net']]);
  });

  test('over the whole Stack cannot stop a destroy; one over a resource can', async () => {
    const { stack } = await applied({ net: network() });
    judgePlans(stack, () => [violation('net')]);
    expect(verdict(await stack.reconcile({ destroy: DESTROY }))).toBe('forbidden');
    judgePlans(stack, () => [violation()]);
    await stack.converge({ destroy: DESTROY });
  });
});

describe('a lookup', () => {
  const spec = (resources = {}, family = 'linux') => ({
    variables: { image: { 'fn::invoke': { function: 'mem:cloud:getImage', arguments: { family }, return: 'id' } } },
    resources: { server: network({ zone: '${image}' }), ...resources },
  });

  test('is stored, and runs again only when the spec changes', async () => {
    const { stack, cloud } = await applied(spec());
    cloud.image = 'image-2';
    await expectQuiet(stack);
    expect(await stack.preview()).toMatchObject({ steps: [], lookupsNotRun: [] });
    expect((await stack.edit(spec({ more: network() })).preview()).lookupsNotRun).toEqual(['mem:cloud:getImage']);
    await stack.converge();
    expect(cloud.calls.filter(({ operation }) => operation === 'invoke')).toHaveLength(1);
    expect(cloud.one('server').properties.zone).toBe('linux/image-2');
  });

  test('is dropped from the state when nothing asks for it', async () => {
    const { stack } = await applied(spec());
    await stack.apply({});
    expect(stack.store.read().entries('lookup')).toEqual([]);
  });

  test('that fails deletes nothing', async () => {
    const { stack, cloud } = await applied(spec({ old: network() }));
    cloud.fail('invoke', '');
    expect(verdict(await stack.edit(spec()).reconcile())).toMatch(/^failed: variables.image/);
    expect(cloud.takeWrites()).toEqual([]);
  });

  test('runs after an update that it follows, and does not make its dependents look replaced', async () => {
    const following = (size: number) =>
      spec({ net: network({ size }), server: network({ zone: '${image}' }, { protect: true }) }, '${net.id}');
    const { stack, cloud } = await applied(following(1));
    await stack.apply(following(2));
    const operations = cloud.calls.map(({ operation }) => operation);
    expect(operations.filter((operation) => operation !== 'read')).toEqual(['update', 'invoke']);
  });
});

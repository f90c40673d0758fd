import { describe, expect, test } from 'vitest';
import { Scrubber } from '../../../src/engine/scrubber.ts';
import { ProviderError } from '../../../src/providers/errors.ts';
import { hasSecret, Secret } from '../../../src/values/value.ts';
import { DESTROY } from '../../support/memory-cloud/stack.ts';
import { applied, crashes, expectQuiet, fresh, network, resource, steps } from './helpers.ts';

const SPEC = {
  config: {
    stored: { valueFrom: { secretKeyRef: { name: 'secrets', key: 'key' } } },
    literal: { value: 'hunter2-literal', secret: true },
  },
  resources: {
    role: resource('Role', { name: '${stored}', password: 'hunter2-by-schema', tags: { a: '${literal}', b: 'open' } }),
    prefixed: resource('Role', { prefix: '${literal}' }),
    user: network({ parent: '${role.id}', zone: '${literal}', note: '${role.arn}' }),
  },
  outputs: { arn: '${role.arn}' },
};

function withSecret() {
  const world = fresh(SPEC);
  world.stack.secrets.key = 'hunter2-stored';
  return world;
}

test('no secret is in any stored state, plan, drift, failure or event, even as part of an id', async () => {
  const { stack, cloud } = withSecret();
  const seen: unknown[] = [];
  stack.store.onWrite = () => seen.push(stack.store.text());
  stack.settings.approval = 'Always';
  const { plan } = await stack.reconcile();
  cloud.fail('create', 'role', 'crashAfter', 1);
  await crashes(stack, { approve: plan?.id });
  seen.push(plan, await stack.converge());
  cloud.tamper('role', { tags: { a: 'hunter2-tampered', b: 'open' } });
  const drifted = await stack.converge({ checkDrift: true });
  expect(drifted.drift?.[0]?.fields).toEqual([{ path: 'tags', desired: '[secret]', actual: '[secret]' }]);
  stack.secrets.key = 'hunter2-rotated';
  seen.push(drifted, await stack.preview(), await stack.approve());
  cloud.fail('delete', 'user', new ProviderError('terminal', `busy: ${encodeURIComponent('role:hunter2-rotated')}`));
  seen.push(await stack.approve({ destroy: DESTROY }), stack.events);
  expect(JSON.stringify(seen)).toContain('busy');
  expect(JSON.stringify(seen)).not.toContain('hunter2');
});

test('a new value of a write-only secret is written, and is never drift', async () => {
  const { stack, cloud } = await applied({ net: network({ password: 'first' }) });
  await stack.apply({ net: network({ password: 'second' }) });
  expect(cloud.one('net').properties.password).toBe('second');
  await expectQuiet(stack);
});

test('additionalSecretOutputs hides an output, in what is derived from it too', async () => {
  const spec = (options = {}) => ({ net: network({}, options), user: network({ note: '${net.arn}' }) });
  const { stack, cloud } = await applied(spec());
  await stack.apply(spec({ additionalSecretOutputs: ['arn'] }));
  expect(hasSecret(stack.records('user')[0]?.inputs)).toBe(true);
  expect(hasSecret(stack.records('net')[0]?.outputs.arn)).toBe(true);
  expect(stack.store.text()).not.toContain(`arn:${cloud.one('net').id}`);
  expect(cloud.takeWrites()).toEqual([]);
  await expectQuiet(stack);
});

test('a value that stops being secret changes nothing', async () => {
  const { stack, cloud } = await applied({ net: network({ zone: { 'fn::secret': 'somewhere' } }) });
  await stack.apply({ net: network({ zone: 'somewhere' }) });
  expect(cloud.takeWrites()).toEqual([]);
});

test('a preview that can read no secret shows no false change, and every other one', async () => {
  const { stack } = withSecret();
  await stack.converge();
  expect(await stack.preview({ blind: true })).toMatchObject({ steps: [], problems: [], failures: [], unchanged: 3 });
  const user = network({ ...SPEC.resources.user.properties, size: 2 });
  const plan = await stack.edit({ ...SPEC, resources: { ...SPEC.resources, user } }).preview({ blind: true });
  expect([steps(plan), plan.steps[0]?.changes.map(({ path }) => path)]).toEqual([['update user'], ['size']]);
});

describe('the scrubber', () => {
  const scrub = (message: string, ...secrets: string[]) => {
    const scrubber = new Scrubber();
    for (const secret of secrets) scrubber.learn({ open: 'visible', closed: new Secret(secret) });
    return scrubber.scrub(message);
  };
  const text = 'Pa ss"wörd/1';

  test.each([text, text.toLowerCase(), JSON.stringify(text).slice(1, -1), encodeURIComponent(text)])(
    'knows the spelling %s',
    (spelling) => expect(scrub(`visible ${spelling}.`, text)).toBe('visible [secret].'),
  );

  test('leaves nothing of secrets that overlap', () => {
    expect(scrub('<abcdefghij>', 'abcdef', 'defghij')).toBe('<[secret]>');
  });

  test('cuts a long message after it is scrubbed', () => {
    expect(scrub(`${'x'.repeat(1997)}hunter2`, 'hunter2')).toMatch(/x\[se\.\.\.$/);
  });
});

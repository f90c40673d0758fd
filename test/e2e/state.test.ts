import { describe, expect, test } from 'vitest';
import { SECRETS } from '../../src/controller/core-kinds.ts';
import { rotateKeyRing } from '../../src/controller/state/key-ring.ts';
import { cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, manifests, object, useWorld } from '../support/world.ts';

const world = await useWorld();
const { kubectl, proxy, client } = world;
const cloud = cloudOf(world.aws);
type Handle = ReturnType<typeof world.stack>;

async function vault(stack: string, role: 'copy' | 'page') {
  const secrets = await client.list<any>(
    { resource: SECRETS, namespace: HOME },
    { labelSelector: `plumbline.dev/state=${role}` },
  );
  return secrets.filter(({ metadata }) => metadata.annotations['plumbline.dev/stack'] === `default/${stack}`);
}
const names = (secrets: any[]) => secrets.map(({ metadata }) => metadata.name).sort();
const setState = (stack: Handle, value: unknown) =>
  stack.run(
    'patch',
    '--subresource=status',
    '--type=json',
    `--patch=${JSON.stringify([{ op: 'add', path: '/status/state', value }])}`,
  );
/** As when the cluster is lost: the object goes, and nothing is destroyed. */
async function lose(stack: Handle) {
  await stack.run('patch', '--type=merge', '--patch={"metadata":{"finalizers":null}}');
  await stack.delete();
}
const password = { type: 'random:RandomPassword', properties: { length: 24 } };
const published = (name: string) => kubectl(['get', 'secret', name, '--output=jsonpath={.data.password}']);

describe('a restore', () => {
  test('of the Stack alone resumes from the copy', async () => {
    const spec = {
      resources: { vpc: vpc(), password },
      outputs: { id: '${vpc.id}', password: '${password.result}' },
      writeOutputsTo: { secret: 'restored' },
    };
    const stack = await world.stack('restored').apply(spec);
    const { outputs } = await stack.ready();
    await eventually(async () => (await vault('restored', 'copy'))[0].data.state !== undefined);
    const secret = await published('restored');
    await world.restart(async () => {
      await lose(stack);
      await stack.apply(spec);
      proxy.reset();
    });
    expect((await stack.ready()).outputs).toEqual(outputs);
    expect(await published('restored')).toBe(secret);
    expect(proxy.writes()).toEqual([]);
  });

  test('of an older status loses to the newer copy', async () => {
    const stack = await world.stack('rewound').apply({ resources: { vpc: vpc() } });
    const { state } = await stack.ready();
    await stack.patch({ resources: { subnet: subnet() } });
    await stack.refresh();
    await stack.refresh();
    await setState(stack, state);
    expect((await stack.refresh()).resources).toBe(2);
    expect(proxy.callsTo('CreateSubnet')).toHaveLength(1);
  });

  test('from Git alone finds the resources by their tags, and imports them after an approval', async () => {
    const [{ spec }] = await manifests('examples/web/stack.yaml');
    const stack = await world.stack('rebuilt').apply(spec);
    const { outputs } = await stack.ready();
    await world.restart(async () => {
      await lose(stack);
      await kubectl(['delete', 'secret', `--namespace=${HOME}`, ...names(await vault('rebuilt', 'copy'))]);
      await stack.apply(spec);
      proxy.reset();
    });
    expect((await stack.reaches('AwaitingApproval')).plan?.summary).toEqual({ import: 10 });
    await stack.approve();
    expect((await stack.ready()).outputs).toEqual(outputs);
    expect(proxy.writes().filter(({ action }) => /^(Create|Run|Associate)(?!Tags)/.test(action))).toEqual([]);
    await stack.delete();
    expect([await cloud.network('rebuilt'), await cloud.buckets('web-assets-')]).toEqual([[], []]);
  });
});

test.each([
  ['of a newer version', (state: any) => ({ ...state, version: 2 }), /version 2.*upgrade the controller/],
  ['without its entries', (state: any) => ({ ...state, entries: 'lost' }), /status.state is damaged/],
  [
    'with a broken record',
    (state: any) => ({ ...state, entries: { ...state.entries, 'r:0': { path: 3 } } }),
    /entry "r:0" cannot be read/,
  ],
  [
    'with a changed secret',
    (state: any) => JSON.parse(JSON.stringify(state).replace(/(\$secret":"\w+:)./, '$1AAAA')),
    /encrypted value was changed/,
  ],
])('state %s stops the Stack, and is never overwritten', async (_, damage, message) => {
  const stack = await world.stack('damaged').apply({ resources: { vpc: vpc(), password } });
  await stack.ready();
  const { state } = await stack.refresh();
  await setState(stack, damage(state));
  proxy.reset();
  await stack.patch({ resources: { vpc: null } });
  expect((await stack.reaches('StateUnreadable')).message).toMatch(message);
  expect((await stack.refresh()).state).toEqual(damage(state));
  expect(proxy.writes()).toEqual([]);
  await stack.run('patch', '--subresource=status', '--type=json', '--patch=[{"op":"remove","path":"/status/state"}]');
  await stack.ready();
  expect(await cloud.vpcs('damaged')).toEqual([]);
});

test('5,000 resources fit, in pages that are collected when nothing points to them', async () => {
  const sized = (count: number, round: string) => ({
    resources: {
      ids: {
        type: 'random:RandomId',
        forEach: `\${range(${count}).map(i, string(i))}`,
        properties: { byteLength: 32, keepers: { round } },
      },
    },
    outputs: { last: `\${ids["${count - 1}"].hex}` },
  });
  const inUse = (status: any) => status.state.pages.flatMap(({ secrets }) => secrets).sort();
  const stack = await world.stack('large').apply({ ...sized(5000, 'a'), approval: 'Always' });
  const { plan } = await stack.reaches('AwaitingApproval', 240_000);
  expect([plan?.summary, (plan?.steps.length ?? 0) + (plan?.omitted ?? 0)]).toEqual([{ create: 5000 }, 5000]);
  await stack.patch({ approval: 'Never' });
  const first = await stack.ready(240_000);
  expect(first.resources).toBe(5000);
  expect(JSON.stringify(await stack.get()).length).toBeLessThan(200_000);
  expect(inUse(first).length).toBeGreaterThan(0);

  await world.restart();
  expect(await stack.refresh()).toMatchObject({ outputs: first.outputs, state: first.state });
  await stack.apply(sized(600, 'b'));
  const second = await stack.ready(240_000);
  expect(second.resources).toBe(600);
  await eventually(async () => expect(names(await vault('large', 'page'))).toEqual(inUse(second)));

  const [page] = await vault('large', 'page');
  await kubectl(['delete', 'secret', `--namespace=${HOME}`, page.metadata.name]);
  expect(condition(await stack.refresh(), 'Stalled').message).toContain(`${page.metadata.name} is missing`);
  await client.create(
    { resource: SECRETS, namespace: HOME },
    { ...page, metadata: { ...page.metadata, resourceVersion: undefined } },
  );
  await stack.delete();
  expect([await vault('large', 'page'), await vault('large', 'copy')]).toEqual([[], []]);
});

describe('the key ring', () => {
  const stack = world.stack('sealed');
  const spec = {
    resources: { vpc: vpc(), password },
    outputs: { password: '${password.result}' },
    writeOutputsTo: { secret: 'sealed' },
  };
  const keyIds = (text: string) => new Set([...text.matchAll(/"\$secret":"(\w+):/g)].map(([, id]) => id));

  test('rotates: state and kept credentials are sealed again, and secrets stay the same', async () => {
    await stack.apply(spec);
    const before = keyIds(JSON.stringify((await stack.ready()).state));
    const secret = await published('sealed');
    const { current } = await rotateKeyRing(client, HOME);
    expect(before.size === 1 && !before.has(current)).toBe(true);
    await eventually(async () => {
      const [{ data }] = await vault('sealed', 'copy');
      expect(keyIds(JSON.stringify((await stack.status()).state) + atob(data.state))).toEqual(new Set([current]));
      expect(atob(data.access).startsWith(current)).toBe(true);
    });
    await world.restart();
    await stack.refresh();
    expect(await published('sealed')).toBe(secret);
  });

  test('is never made anew while encrypted state exists', async () => {
    const ring = await client.get<any>({ resource: SECRETS, namespace: HOME, name: 'plumbline-keys' });
    await world.restart(() => kubectl(['delete', 'secret', 'plumbline-keys', `--namespace=${HOME}`]));
    expect((await stack.reaches('KeyRingUnusable')).message).toContain('restore it from a backup');
    expect(await client.get({ resource: SECRETS, namespace: HOME, name: 'plumbline-keys' })).toBeUndefined();
    await world.apply(object('Secret', 'plumbline-keys', { data: ring.data }, HOME));
    await stack.ready();
  });
});

test("a create that was cut short is found though it shows the marks of the path's earlier resource", async () => {
  const spec = {
    approval: 'Never',
    resources: { files: { type: 'aws:s3:Bucket', properties: { bucket: 'reused-name' } } },
  };
  const stack = await world.stack('reused').apply(spec);
  await stack.ready();
  const Bucket = 'reused-name';
  const { TagSet: earlier } = await cloud.s3.getBucketTagging({ Bucket });
  await stack.delete();
  const creating = proxy.hold('CreateBucket', 'after');
  await stack.apply(spec);
  await creating.reached;
  await world.restart(async () => {
    creating.release();
    await cloud.s3.putBucketTagging({ Bucket, Tagging: { TagSet: earlier } });
  });
  await stack.ready();
  expect((await cloud.s3.getBucketTagging({ Bucket })).TagSet).not.toEqual(earlier);
  await stack.delete();
  expect(await cloud.buckets(Bucket)).toEqual([]);
});

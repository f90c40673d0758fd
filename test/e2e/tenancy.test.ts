import { beforeAll, describe, expect, test } from 'vitest';
import { bucket, cloudOf, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { HOME, object, useWorld } from '../support/world.ts';

const world = await useWorld({ controllerManager: true, flags: ['--concurrency=4'] });
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);

await world.apply(
  object('Namespace', 'red'),
  object('Namespace', 'blue'),
  object('ServiceAccount', 'developer', {}, 'red'),
);
await kubectl([
  'create',
  'rolebinding',
  'developer',
  '--clusterrole=edit',
  '--serviceaccount=red:developer',
  '--namespace=red',
]);
const kubeconfig = await world.cluster.kubeconfigFor('red', 'developer');
const asTenant = (args: string[], manifest?: object) =>
  kubectl(args, { kubeconfig, input: manifest && JSON.stringify(manifest) });
const tenantApplies = (manifest: object) => asTenant(['apply', '--server-side', '--filename=-'], manifest);
await eventually(() => asTenant(['auth', 'can-i', 'create', 'stacks']));

let attempts = 0;
/** Applies a Stack as the tenant, and gives the message that it stops with. */
async function refusal(reason: string, spec: object) {
  const name = `attempt-${++attempts}`;
  await tenantApplies(object('Stack', name, { spec }, 'red'));
  const stack = world.stack(name, 'red');
  const { message } = await stack.reaches(reason);
  await stack.delete();
  return message;
}
const awsProvider = (name: string, namespace: string, aws: object = {}, rest: object = {}) =>
  object(
    'Provider',
    name,
    {
      spec: {
        package: 'aws',
        aws: { region: 'us-east-1', credentials: { secretRef: { name: 'none' } }, ...aws },
        ...rest,
      },
    },
    namespace,
  );

describe('a tenant with edit rights in one namespace', () => {
  const neighbour = world.stack('base', 'blue');
  let theirs: any;
  beforeAll(async () => {
    await world.apply(object('Secret', 'private', { stringData: { key: 'theirs' } }, 'blue'));
    await neighbour.apply({
      resources: { vpc: vpc(), files: bucket('blue-') },
      outputs: { vpc: '${vpc.id}', table: '${vpc.mainRouteTableId}', bucket: '${files.id}' },
    });
    theirs = (await neighbour.ready()).outputs;
  });

  test('manages Stacks, and neither their status, Policies nor the stored state', async () => {
    await tenantApplies(
      object('Stack', 'own', { spec: { resources: { vpc: vpc() } }, status: { outputs: { forged: true } } }, 'red'),
    );
    expect((await world.stack('own', 'red').ready()).outputs).toEqual({});
    await expect(
      asTenant(['patch', 'stack', 'own', '--subresource=status', '--type=merge', '--patch={"status":{"state":null}}']),
    ).rejects.toThrow('forbidden');
    await expect(tenantApplies(object('Policy', 'mine', { spec: { rules: [] } }))).rejects.toThrow('forbidden');
    await expect(asTenant(['get', 'secrets', `--namespace=${HOME}`])).rejects.toThrow('forbidden');
  });

  test("cannot use another namespace's Provider, nor a shared one that does not allow it", async () => {
    await world.apply(
      awsProvider('theirs', 'blue', {}, { allowedNamespaces: ['*'] }),
      awsProvider('closed', HOME),
      awsProvider('others', HOME, {}, { allowedNamespaces: ['blue'] }),
    );
    expect(await refusal('InvalidSpec', { providers: { aws: 'blue/theirs' }, resources: { vpc: vpc() } })).toContain(
      'out of reach',
    );
    for (const name of ['closed', 'others']) {
      const message = await refusal('InvalidSpec', { resources: { vpc: vpc({}, { provider: `${HOME}/${name}` }) } });
      expect(message).toContain('does not allow the namespace red');
    }
  });

  test.each([
    ['ambient', awsProvider('borrowed', 'red', { credentials: { ambient: true } }), 'aws'],
    ['endpoint', awsProvider('aimed', 'red', { endpoint: proxy.endpoint }), 'aws'],
    ['url', object('Provider', 'called', { spec: { package: 'http', http: { url: proxy.endpoint } } }, 'red'), 'acme'],
  ])('has no %s of its own', async (field, provider, pkg) => {
    await tenantApplies(provider);
    const resources = { thing: pkg === 'aws' ? vpc() : { type: 'acme:index:Thing' } };
    const message = await refusal('InvalidSpec', { providers: { [pkg]: provider.metadata.name }, resources });
    expect(message).toMatch(new RegExp(`only a Provider in the namespace ${HOME} may have spec.*${field}`));
    expect(proxy.calls).toEqual([]);
  });

  test("cannot use another namespace's Component, Secret or outputs", async () => {
    const spec = { version: '1.0.0', outputs: { word: 'hidden' } };
    await world.apply(
      object('Component', 'theirs', { spec: { ...spec, type: 'blue:lib:Thing', allowedNamespaces: ['*'] } }, 'blue'),
      object('Component', 'closed', { spec: { ...spec, type: 'corp:lib:Closed', allowedNamespaces: ['blue'] } }, HOME),
      object('Component', 'open', { spec: { ...spec, type: 'corp:lib:Open', allowedNamespaces: ['red'] } }, HOME),
    );
    await refusal('Succeeded', { resources: { thing: { type: 'corp:lib:Open' } } });
    for (const type of ['blue:lib:Thing', 'corp:lib:Closed']) {
      expect(await refusal('WaitingForDependency', { resources: { thing: { type } } })).toContain('no Component');
    }
    const reading = (secretKeyRef: object) => ({
      config: { key: { valueFrom: { secretKeyRef } } },
      outputs: { key: '${key}' },
    });
    expect(await refusal('WaitingForDependency', reading({ name: 'private', key: 'key' }))).toContain(
      'no Secret red/private',
    );
    expect(await refusal('InvalidSpec', reading({ name: 'private', key: 'key', namespace: 'blue' }))).toContain(
      'namespace',
    );
    expect(await refusal('InvalidSpec', reading({ name: '../../blue/secrets/private', key: 'key' }))).toContain('name');
    const reference = { resources: { base: { type: 'plumbline:StackReference', properties: { name: 'blue/base' } } } };
    expect(await refusal('WaitingForDependency', reference)).toContain('its exportTo must name red');
  });

  test("cannot import another Stack's resource, nor forge an ownership tag", async () => {
    expect(await refusal('WaitingForDependency', { resources: { vpc: vpc({}, { import: theirs.vpc }) } })).toContain(
      'belongs to Stack blue/base',
    );
    expect(
      await refusal('ApplyFailed', {
        resources: { files: { type: 'aws:s3:Bucket', properties: { bucket: theirs.bucket } } },
      }),
    ).toContain('belongs to Stack blue/base');
    expect(
      await refusal('InvalidSpec', { resources: { vpc: vpc({ tags: { 'Plumbline:stack': 'blue/base' } }) } }),
    ).toContain('plumbline:');
    const provider = {
      type: 'pulumi:providers:aws',
      properties: { defaultTags: { tags: { 'plumbline:stack': 'blue/base' } } },
    };
    expect(
      await refusal('AccessFailed', { resources: { provider, vpc: vpc({}, { provider: '${provider}' }) } }),
    ).toContain('plumbline:');
    expect(proxy.writes()).toEqual([]);
    expect([await cloud.network('blue/base'), await cloud.buckets('blue-')]).toEqual([[theirs.vpc], [theirs.bucket]]);
  });

  test("attaches to another namespace's resource only once that is exported", async () => {
    const resources = {
      versions: {
        type: 'aws:s3:BucketVersioning',
        properties: { bucket: theirs.bucket, versioningConfiguration: { status: 'Enabled' } },
      },
    };
    await tenantApplies(object('Stack', 'attached', { spec: { resources } }, 'red'));
    const stack = world.stack('attached', 'red');
    expect((await stack.reaches('ApplyFailed')).message).toContain('does not export to this namespace');
    expect(proxy.writes()).toEqual([]);
    await neighbour.patch({ exportTo: ['red'] });
    await stack.ready();
    expect((await cloud.s3.getBucketVersioning({ Bucket: theirs.bucket })).Status).toBe('Enabled');
  });

  test('makes no Kubernetes object beyond its ServiceAccount', async () => {
    const note = (namespace: string) => ({
      note: {
        type: 'kubernetes:core/v1:ConfigMap',
        properties: { metadata: { name: 'note', namespace }, data: { a: 'b' } },
      },
    });
    for (const spec of [
      { resources: note('red') },
      { resources: note('blue'), serviceAccountName: 'developer' },
      { resources: note(HOME), serviceAccountName: 'plumbline' },
    ]) {
      expect(await refusal('ApplyFailed', spec)).toMatch(/ServiceAccount|serviceaccount/);
    }
    expect(
      await kubectl(['get', 'configmaps', '--all-namespaces', '--field-selector=metadata.name=note', '--output=name']),
    ).toBe('');
    await tenantApplies(
      object('Stack', 'notes', { spec: { resources: note('red'), serviceAccountName: 'developer' } }, 'red'),
    );
    await world.stack('notes', 'red').ready();
    expect(await asTenant(['get', 'configmap', 'note', '--output=jsonpath={.data.a}'])).toBe('b');
  });

  test("does not stop another's drift checks with its own that hang", async () => {
    const gateway = { type: 'aws:ec2:InternetGateway' };
    const names = ['a', 'b', 'c'].map((name) => `checked-${name}`);
    const spec = { drift: { interval: '5s' }, resources: { gateway } };
    for (const name of names) await tenantApplies(object('Stack', name, { spec }, 'red'));
    for (const name of names) await world.stack(name, 'red').ready();
    await neighbour.patch({
      drift: { interval: '5s' },
      resources: { vpc: { properties: { tags: { Team: 'blue' } } } },
    });
    await neighbour.ready();
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    proxy.reset();
    proxy.onCall('DescribeInternetGateways', () => released);
    await eventually(() => proxy.callsTo('DescribeInternetGateways').length > 0);
    await cloud.ec2.createTags({ Resources: [theirs.vpc], Tags: [{ Key: 'Team', Value: 'other' }] });
    await neighbour.until(({ drift }) => drift?.count === 1, 45_000);
    release();
  });

  test("does not starve another's Stacks with its own that hang, fail or are huge", async () => {
    let release = () => {};
    const released = new Promise<void>((resolve) => (release = resolve));
    proxy.onCall(
      ({ action, params }) => action === 'CreateVpc' && params.CidrBlock === '10.66.0.0/16',
      () => released,
    );
    const spec = (index: number) =>
      [
        { resources: { vpc: vpc({ cidrBlock: '10.66.0.0/16' }) } },
        {
          resources: {
            subnet: { type: 'aws:ec2:Subnet', properties: { vpcId: 'vpc-00000000', cidrBlock: '10.0.0.0/24' } },
          },
        },
        { resources: { ids: { type: 'random:RandomUuid', forEach: '${range(30000).map(i, string(i))}' } } },
      ][index % 3];
    const items = Array.from({ length: 18 }, (_, index) =>
      object('Stack', `noisy-${index}`, { spec: spec(index) }, 'red'),
    );
    await tenantApplies({ apiVersion: 'v1', kind: 'List', items });
    await eventually(() => proxy.callsTo('CreateVpc').length >= 3);
    const quiet = await world.stack('quiet', 'blue').apply({ resources: { vpc: vpc() } });
    await quiet.ready();
    expect(await cloud.vpcs('red/noisy-0')).toEqual([]);
    release();
    await world.stack('noisy-0', 'red').ready();
  });
});

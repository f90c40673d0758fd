import { describe, expect, test } from 'vitest';
import { SECRETS } from '../../src/controller/core-kinds.ts';
import { bucket, cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, object, useWorld } from '../support/world.ts';

const world = await useWorld({ flags: ['--log-level=trace'] });
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);
const statusOf = async (kind: string, name: string) =>
  JSON.parse(await kubectl(['get', kind, name, '--output=json'])).status;
const dataOf = async (kind: string, name: string) =>
  JSON.parse(await kubectl(['get', kind, name, '--output=json'])).data;

describe('Components', () => {
  const network = (version: string, resources: object, type = 'acme:net:Network') =>
    object('Component', `${type.split(':')[2]?.toLowerCase()}-${version}`, {
      spec: { type, version, resources, outputs: { id: '${vpc.id}' } },
    });
  const stack = world.stack('user');

  test('are waited for, chosen by range, and followed when edited or published', async () => {
    await stack.apply({ resources: { net: { type: 'acme:net:Network', options: { version: '^1.0.0' } } } });
    expect((await stack.reaches('WaitingForDependency')).message).toContain('no Component of that type');
    await world.apply(network('1.0.0', { vpc: vpc() }), network('2.0.0', { vpc: vpc({ cidrBlock: '10.2.0.0/16' }) }));
    expect((await stack.ready()).components).toEqual([
      { type: 'acme:net:Network', version: '1.0.0', namespace: 'default', name: 'network-1.0.0' },
    ]);
    await eventually(async () => expect((await statusOf('component', 'network-1.0.0')).stacks).toBe(1));

    await world.apply(network('1.0.0', { vpc: vpc({ tags: { Edited: 'yes' } }) }));
    await eventually(async () =>
      expect((await cloud.vpcs('user'))[0]?.Tags).toContainEqual({ Key: 'Edited', Value: 'yes' }),
    );
    await world.apply(network('1.1.0', { vpc: vpc(), subnet: subnet() }));
    await stack.until(
      ({ components, resources }) => components?.length === 1 && components[0]?.version === '1.1.0' && resources === 2,
    );
    await eventually(async () => expect((await statusOf('component', 'network-1.0.0')).stacks).toBe(0));
  });

  test('that are broken or deleted delete nothing, and no older version steps in', async () => {
    await world.apply(network('1.1.0', { vpc: vpc({ cidrBlock: '${missing}' }) }));
    expect((await stack.reaches('InvalidSpec')).message).toContain(
      'Component network-1.1.0: spec.resources.vpc.properties.cidrBlock',
    );
    await eventually(async () =>
      expect(condition(await statusOf('component', 'network-1.1.0'), 'Stalled').message).toContain('missing'),
    );
    await kubectl(['delete', 'component', 'network-1.1.0']);
    expect((await stack.reaches('WaitingForDependency')).message).toContain('1.1.0, which this Stack uses, is gone');
    expect(proxy.writes()).toEqual([]);
    await stack.delete();
    expect(await cloud.network('user')).toEqual([]);
  });

  test('take over resources by an alias, and an instance is renamed, with nothing replaced', async () => {
    await world.apply(network('1.0.0', { vpc: vpc(), subnet: subnet() }, 'acme:net:Pair'));
    const moved = await world.stack('refactored').apply({ resources: { vpc: vpc(), subnet: subnet() } });
    await moved.ready();
    const ids = await cloud.network('refactored');
    for (const [name, alias] of [
      ['inner', '.'],
      ['renamed', 'inner'],
    ] as const) {
      await moved.apply({ resources: { [name]: { type: 'acme:net:Pair', options: { aliases: [alias] } } } });
      await moved.ready();
      expect(await cloud.network('refactored')).toEqual(ids);
      expect((await cloud.tags(ids[1] ?? ''))['plumbline:path']).toBe(`${name}/vpc`);
    }
  });
});

test('removing one element of a loop touches that one only', async () => {
  const subnets = (forEach: object) => ({
    resources: {
      vpc: vpc(),
      subnets: { ...subnet({ cidrBlock: '${cidrSubnet(vpc.cidrBlock, 8, each.value + 1)}' }), forEach },
    },
  });
  const stack = await world.stack('loop').apply(subnets({ a: 0, b: 1, c: 2 }));
  await stack.ready();
  proxy.reset();
  await stack.apply(subnets({ a: 0, c: 2 }));
  expect((await stack.ready()).history?.[0]?.summary).toEqual({ delete: 1 });
  expect(proxy.writes().map(({ action }) => action)).toEqual(['DeleteSubnet']);
});

describe('Stack references', () => {
  const reference = (name: string) => ({ type: 'plumbline:StackReference', properties: { name } });
  const token = (round: string) => ({ type: 'random:RandomPassword', properties: { length: 20, keepers: { round } } });

  test('wait for the producer, follow its outputs, keep secrets, and hold its deletion', async () => {
    const consumer = await world.stack('consumer').apply({
      resources: { base: reference('producer'), subnet: subnet({ vpcId: '${base.outputs.vpcId}' }) },
      outputs: { token: '${base.outputs.token}' },
      writeOutputsTo: { secret: 'consumed' },
    });
    expect((await consumer.reaches('WaitingForDependency')).message).toContain('there is no Stack default/producer');
    const producer = await world.stack('producer').apply({
      resources: { vpc: vpc(), token: token('1') },
      outputs: { vpcId: '${vpc.id}', token: '${token.result}' },
    });
    expect(await consumer.ready()).toMatchObject({ outputs: { token: '[secret]' }, references: ['default/producer'] });
    const first = (await dataOf('secret', 'consumed')).token;
    await producer.patch({ resources: { token: token('2') } });
    await eventually(async () => (await dataOf('secret', 'consumed')).token !== first);

    await producer.startDelete();
    expect((await producer.reaches('WaitingForConsumers')).message).toContain('default/consumer');
    expect(await cloud.vpcs('producer')).toHaveLength(1);
    await consumer.delete();
    await producer.gone();
    expect(await cloud.vpcs('producer')).toEqual([]);
  });

  test('in a cycle are reported, and can still be deleted', async () => {
    const [hen, egg] = [world.stack('hen'), world.stack('egg')];
    await (await hen.apply({ outputs: { age: 1 } })).ready();
    await (await egg.apply({ resources: { hen: reference('hen') }, outputs: { age: 2 } })).ready();
    await hen.patch({ resources: { egg: reference('egg') } });
    expect((await hen.reaches('InvalidSpec')).message).toContain('default/hen -> default/egg -> default/hen');
    await egg.reaches('InvalidSpec');
    await hen.delete();
    await egg.delete();
  });
});

describe('Secrets and ConfigMaps', () => {
  test('that change reconcile their users at once', async () => {
    await world.apply(
      object('ConfigMap', 'site', { data: { 'team.txt': 'red' } }),
      object('Secret', 'db', { stringData: { owner: 'alice' } }),
    );
    const stack = await world.stack('configured').apply({
      drift: { interval: '24h' },
      files: [{ configMap: 'site', path: 'www' }],
      config: { owner: { valueFrom: { secretKeyRef: { name: 'db', key: 'owner' } } } },
      resources: { vpc: vpc({ tags: { Team: { 'fn::readFile': 'www/team.txt' }, Owner: '${owner}' } }) },
    });
    await stack.ready();
    const [id = ''] = await cloud.network('configured');
    await world.apply(object('ConfigMap', 'site', { data: { 'team.txt': 'blue' } }));
    await eventually(async () => expect((await cloud.tags(id)).Team).toBe('blue'));
    await world.apply(object('Secret', 'db', { stringData: { owner: 'robert' } }));
    await eventually(async () => expect((await cloud.tags(id)).Owner).toBe('robert'));
  });

  test('of writeOutputsTo are kept right, and one that is not ours is never overwritten', async () => {
    await world.apply(object('ConfigMap', 'taken', { data: { theirs: 'yes' } }));
    const outputs = { plain: [1, 2], hidden: { 'fn::secret': 'quiet' } };
    const stack = await world
      .stack('writer')
      .apply({ outputs, writeOutputsTo: { secret: 'both', configMap: 'taken' } });
    expect((await stack.reaches('OutputConflict')).message).toContain('the ConfigMap taken exists');
    await stack.patch({ writeOutputsTo: { configMap: 'plain' } });
    await stack.ready();
    expect(await dataOf('secret', 'both')).toEqual({ plain: btoa('[1,2]'), hidden: btoa('quiet') });
    await kubectl(['delete', 'configmap', 'plain']);
    await eventually(async () => expect(await dataOf('configmap', 'plain')).toEqual({ plain: '[1,2]' }));
    await stack.delete();
    expect(await kubectl(['get', 'secret/both', 'configmap/plain', '--ignore-not-found'])).toBe('');
    expect(await dataOf('configmap', 'taken')).toEqual({ theirs: 'yes' });
  });

  test('a planted canary shows nowhere', async () => {
    const canary = 'Canary 7f3a/9c+51=e2';
    const seen: string[] = [];
    const note = async (status: Promise<unknown>) => void seen.push(JSON.stringify(await status));
    await world.apply(object('Secret', 'canary', { stringData: { value: canary } }));
    const echo = `refused ${canary}, ${encodeURIComponent(canary)} and ${btoa(canary)}`;
    const refusal = proxy.arm({
      kind: 'error',
      match: 'CreateVpc',
      status: 400,
      code: 'InvalidParameterValue',
      message: echo,
      times: Infinity,
    });
    const stack = await world.stack('canary').apply({
      approval: 'Always',
      config: { word: { valueFrom: { secretKeyRef: { name: 'canary', key: 'value' } } } },
      resources: {
        vpc: vpc({ tags: { Plain: '${word}', Encoded: '${toBase64(word)}' } }),
        parameter: { type: 'aws:ssm:Parameter', properties: { type: 'String', value: 'x-${word}' } },
        files: bucket('canary-', { forceDestroy: true }),
        page: { type: 'aws:s3:BucketObject', properties: { bucket: '${files.id}', key: 'a', content: '${word}' } },
      },
      outputs: { direct: '${word}', tags: '${vpc.tagsAll}', json: { 'fn::toJSON': ['${word}'] }, etag: '${page.etag}' },
      writeOutputsTo: { configMap: 'canary-outputs' },
    });
    await note(stack.reaches('AwaitingApproval'));
    await stack.patch({ approval: 'Never' });
    const failed = await stack.reaches('ApplyFailed');
    expect(failed.message).toContain('refused [secret], [secret] and [secret]');
    refusal.disarm();
    expect((await stack.ready()).outputs).toEqual({
      direct: '[secret]',
      tags: '[secret]',
      json: '[secret]',
      etag: '[secret]',
    });
    const [id = ''] = await cloud.network('canary');
    expect((await cloud.tags(id)).Plain).toBe(canary);
    await cloud.ec2.createTags({ Resources: [id], Tags: [{ Key: 'Plain', Value: 'other' }] });
    const drifted = await stack.refresh();
    expect(drifted.drift?.count).toBe(1);
    await stack.patch({ variables: { broken: '${int(word)}' } });
    await note(stack.reaches('InvalidSpec'));

    const stored = await world.client.list<any>(
      { resource: SECRETS, namespace: HOME },
      { labelSelector: 'plumbline.dev/state' },
    );
    const everything = [
      ...seen,
      JSON.stringify([failed, drifted]),
      await kubectl(['get', 'events,configmaps', '--output=json']),
      ...stored.flatMap(({ data = {} }) => Object.values<string>(data).map(atob)),
      world.controller.logs(),
      await world.controller.metrics(),
    ].join('\n');
    expect(everything).toContain('refused [secret]');
    for (const form of [canary, btoa(canary).slice(0, 20), encodeURIComponent(canary), '7f3a/9c'])
      expect(everything).not.toContain(form);
  });
});

describe('a Policy', () => {
  const policy = (rule: object, rest: object = {}) =>
    object('Policy', 'rules', {
      spec: { rules: [{ name: 'tagged', types: ['aws:ec2:Vpc'], message: 'needs a Team tag', ...rule }], ...rest },
    });
  const hasTeam = 'has(resource.properties.tags) && "Team" in resource.properties.tags';

  test('reports on Stacks that exist, and stops a plan before its first step', async () => {
    await world.apply(object('Namespace', 'ruled'));
    await kubectl(['label', 'namespace', 'ruled', 'env=prod']);
    const selector = { namespaceSelector: { matchLabels: { env: 'prod' } } };
    const stack = await world.stack('untagged', 'ruled').apply({ resources: { vpc: vpc() } });
    await stack.ready();
    await world.apply(policy({ assert: hasTeam, enforcement: 'Advisory' }, selector));
    const advised = await stack.until(({ policyViolations }) => policyViolations !== undefined);
    expect([condition(advised, 'Ready').status, advised.policyViolations]).toMatchObject([
      'True',
      [{ path: 'vpc', rule: 'tagged' }],
    ]);

    await world.apply(policy({ assert: hasTeam }, selector));
    await stack.patch({ resources: { files: bucket('ruled-') } });
    expect((await stack.reaches('PolicyViolation')).message).toBe('vpc: needs a Team tag (Policy rules, rule tagged)');
    expect(await cloud.buckets('ruled-')).toEqual([]);
    await (await world.stack('exempt').apply({ resources: { vpc: vpc() } })).ready();
    await stack.patch({ resources: { vpc: { properties: { tags: { Team: 'a' } } } } });
    expect((await stack.ready()).policyViolations).toBeUndefined();
  });

  test('that needs an unknown value is checked just before the step, and a broken one fails closed', async () => {
    await world.apply(
      policy(
        { types: ['aws:ec2:Subnet'], assert: 'resource.properties.vpcId == "vpc-approved"' },
        { namespaceSelector: { matchLabels: { env: 'prod' } } },
      ),
    );
    const stack = await world.stack('late', 'ruled').apply({ resources: { vpc: vpc(), subnet: subnet() } });
    await stack.reaches('PolicyViolation');
    expect(await cloud.network('ruled/late')).toEqual([expect.stringMatching(/^vpc-/)]);
    await world.apply(policy({ assert: 'resource.(' }, { namespaceSelector: { matchLabels: { env: 'prod' } } }));
    await eventually(async () =>
      expect(condition(await statusOf('policy', 'rules'), 'Stalled').message).toContain('spec.rules[0].assert'),
    );
    expect(condition(await stack.refresh(), 'Stalled').reason).toBe('PolicyViolation');
    await kubectl(['delete', 'policy', 'rules']);
    await stack.ready();
  });
});

test('past a limit a Stack is refused, and others go on', async () => {
  const huge = await world
    .stack('huge')
    .apply({ resources: { ids: { type: 'random:RandomUuid', forEach: '${range(30000).map(i, string(i))}' } } });
  const odd = await world
    .stack('odd')
    .apply(
      JSON.parse(
        '{"variables": {"__proto__": "a", "constructor": "b"}, "outputs": {"__proto__": "${__proto__}${constructor}"}}',
      ),
    );
  expect((await huge.reaches('InvalidSpec')).message).toMatch(/20,?000/);
  expect(JSON.stringify((await odd.ready()).outputs)).toBe('{"__proto__":"ab"}');
});

import { describe, expect, test } from 'vitest';
import { bucket, cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, object, useWorld } from '../support/world.ts';

const world = await useWorld({ controllerManager: true });
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);

describe('approval', () => {
  test('losing data waits, also when the Stack is deleted, and an old approval is worth nothing', async () => {
    const stack = await world.stack('data').apply({ resources: { a: bucket('data-a-'), b: bucket('data-b-') } });
    await stack.ready();
    await stack.patch({ resources: { a: null } });
    const held = await stack.reaches('AwaitingApproval');
    expect(held.plan?.steps).toMatchObject([{ path: 'a', action: 'delete', held: 'loses data' }]);
    expect(held.message).toContain(`plumbline.dev/approve=${held.plan?.id}`);
    expect(held.conditions?.map(({ type }) => type)).toEqual(['Ready', 'Drifted']);
    await world.restart();
    expect((await stack.refresh()).plan?.id).toBe(held.plan?.id);
    expect(await cloud.buckets('data-')).toHaveLength(2);
    await stack.approve();
    await stack.ready();
    expect(await cloud.buckets('data-a-')).toEqual([]);

    await stack.startDelete();
    expect((await stack.reaches('AwaitingApproval')).plan?.steps).toMatchObject([{ path: 'b', action: 'delete' }]);
    expect(await cloud.buckets('data-b-')).toHaveLength(1);
    await stack.approve();
    await stack.gone();
    expect(await cloud.buckets('data-')).toEqual([]);
  });

  test('Always previews, and the approval outlives its annotation and a crash', async () => {
    const stack = await world
      .stack('preview')
      .apply({ approval: 'Always', resources: { vpc: vpc(), subnet: subnet() } });
    const { plan } = await stack.reaches('AwaitingApproval');
    expect(plan?.steps[0]).toMatchObject({
      path: 'subnet',
      changes: [{ path: 'cidrBlock' }, { path: 'vpcId', after: '(known after apply)' }],
    });
    expect(proxy.writes()).toEqual([]);
    const creating = proxy.hold('CreateSubnet', 'after');
    await stack.run('annotate', `plumbline.dev/approve=${plan?.id}`);
    await creating.reached;
    await world.restart(async () => {
      creating.release();
      await stack.run('annotate', 'plumbline.dev/approve-');
    });
    await stack.ready();
    expect(await cloud.network('preview')).toHaveLength(2);
  });
});

describe('a blocked destroy', () => {
  test('keeps its output Secret, also under the foreground deletion that Argo CD uses', async () => {
    const spec = { resources: { files: bucket('pruned-') }, outputs: { name: '${files.id}' } };
    const stack = await world.stack('pruned').apply({ ...spec, writeOutputsTo: { secret: 'in-use' } });
    await stack.ready();
    await stack.run('delete', '--cascade=foreground', '--wait=false');
    await eventually(async () => expect((await stack.get())?.metadata.finalizers).toEqual(['plumbline.dev/finalizer']));
    await stack.reaches('AwaitingApproval');
    expect(await kubectl(['get', 'secret', 'in-use', '--output=name'])).toContain('in-use');
    await stack.approve();
    await stack.gone();
    expect(await kubectl(['get', 'secret', 'in-use', '--ignore-not-found'])).toBe('');
  });

  test('is unblocked by protect: false and forceDestroy in the spec', async () => {
    const stack = await world
      .stack('guarded')
      .apply({ approval: 'Never', resources: { files: bucket('guarded-', {}, { protect: true }) } });
    await stack.ready();
    const [name] = await cloud.buckets('guarded-');
    await cloud.s3.putObject({ Bucket: name, Key: 'report', Body: 'text' });
    await stack.startDelete();
    expect((await stack.reaches('Protected')).message).toContain('files is protected');
    await stack.patch({ resources: { files: { options: { protect: false } } } });
    expect((await stack.reaches('DeleteFailed')).message).toMatch(/^files: .*forceDestroy/);
    expect((await stack.get())?.metadata.finalizers).toEqual(['plumbline.dev/finalizer']);
    await stack.patch({ resources: { files: { properties: { forceDestroy: true } } } });
    await stack.gone();
    expect(await cloud.buckets('guarded-')).toEqual([]);
  });
});

test('Retain and import rename a Stack, and retainOnDelete splits one', async () => {
  const outputs = { vpc: '${vpc.id}', subnet: '${subnet.id}' };
  const old = await world
    .stack('old-name')
    .apply({ deletionPolicy: 'Retain', resources: { vpc: vpc(), subnet: subnet() }, outputs });
  const ids: any = (await old.ready()).outputs;
  const resources = {
    vpc: vpc({}, { import: ids.vpc }),
    subnet: subnet({}, { import: ids.subnet, retainOnDelete: true }),
  };
  const renamed = await world.stack('new-name').apply({ resources, outputs });
  expect((await renamed.reaches('WaitingForDependency')).message).toContain('belongs to Stack default/old-name');
  await old.delete();
  expect((await renamed.ready()).outputs).toEqual(ids);

  await renamed.patch({ resources: { subnet: null }, outputs: null });
  await renamed.ready();
  const part = await world
    .stack('split-off')
    .apply({ resources: { subnet: subnet({ vpcId: ids.vpc }, { import: ids.subnet }) } });
  await part.ready();
  expect([await cloud.network('new-name'), await cloud.network('split-off')]).toEqual([[ids.vpc], [ids.subnet]]);
  expect(proxy.callsTo(/Delete(Vpc|Subnet)/)).toEqual([]);
  await part.delete();
  await renamed.delete();
  expect([...(await cloud.network('new-name')), ...(await cloud.network('split-off'))]).toEqual([]);
});

describe('a long apply', () => {
  test('that is edited starts no stale step, and loses no running one', async () => {
    const creating = proxy.hold('CreateVpc', 'after');
    const stack = await world.stack('edited').apply({ resources: { vpc: vpc(), subnet: subnet() } });
    await creating.reached;
    expect(condition(await stack.reaches('Applying'), 'Reconciling').message).toContain('create vpc');
    await stack.patch({ resources: { subnet: { properties: { cidrBlock: '10.0.2.0/24' } } } });
    await eventually(() => /"edited".*no further step/.test(world.controller.logs()));
    creating.release();
    const { history } = await stack.ready();
    expect(proxy.callsTo('CreateSubnet').map(({ params }) => params.CidrBlock)).toEqual(['10.0.2.0/24']);
    expect(proxy.callsTo('CreateVpc')).toHaveLength(1);
    expect(history?.map(({ result }) => result)).toEqual(['Succeeded', 'Interrupted']);
  });

  test('that a Component set off, and that is suspended half way, does not leave the Stack Ready', async () => {
    const component = (resources: object) =>
      object('Component', 'growing', { spec: { type: 'acme:net:Growing', version: '1.0.0', resources } });
    await world.apply(component({}));
    const stack = await world.stack('halted').apply({ resources: { net: { type: 'acme:net:Growing' } } });
    await stack.ready();
    const creating = proxy.hold('CreateVpc', 'after');
    await world.apply(component({ vpc: vpc(), subnet: subnet() }));
    await creating.reached;
    await stack.patch({ suspend: true });
    await eventually(() => /"halted".*no further step/.test(world.controller.logs()));
    creating.release();
    expect(condition(await stack.reaches('Suspended'), 'Ready').status).toBe('False');
  });

  test('is drained and stored on SIGTERM', async () => {
    const creating = proxy.hold('CreateVpc', 'after');
    const stack = await world.stack('drained').apply({ resources: { vpc: vpc(), subnet: subnet() } });
    await creating.reached;
    const stopped = world.controller.stop();
    await eventually(() => world.controller.logs().includes('stopping'));
    creating.release();
    expect(await stopped).toMatchObject({ code: 0 });
    const [made] = await cloud.vpcs('drained');
    expect(JSON.stringify((await stack.status()).state)).toContain(made?.VpcId);
    expect(proxy.callsTo('CreateSubnet')).toEqual([]);
    await world.restart();
    await stack.ready();
    expect(await cloud.network('drained')).toHaveLength(2);
  });
});

test('history keeps the last ten applies', async () => {
  const stack = world.stack('busy');
  for (let round = 1; round <= 12; round++) {
    await stack.apply({
      resources: { id: { type: 'random:RandomUuid', properties: { keepers: { round: `${round}` } } } },
    });
    await stack.ready();
  }
  const { history } = await stack.status();
  expect(history?.map(({ generation }) => generation)).toEqual([12, 11, 10, 9, 8, 7, 6, 5, 4, 3]);
  expect(history?.[0]).toMatchObject({
    result: 'Succeeded',
    summary: { replace: 1 },
    time: expect.stringMatching(/^\d{4}-/),
  });
});

test('suspend stops applies, checks and deletion, and never vouches for a spec that is not applied', async () => {
  const stack = await world.stack('paused').apply({ resources: { vpc: vpc() } });
  await stack.ready();
  await stack.patch({ suspend: true });
  expect(condition(await stack.reaches('Suspended'), 'Ready').status).toBe('True');
  proxy.reset();
  await stack.patch({ resources: { subnet: subnet() } });
  expect(condition(await stack.refresh(), 'Ready')).toMatchObject({ status: 'False', reason: 'Suspended' });
  await stack.startDelete();
  expect((await stack.reaches('Suspended')).message).toContain('the deletion waits');
  expect(proxy.writes()).toEqual([]);
  await stack.patch({ suspend: false });
  await stack.gone();
  expect(await cloud.network('paused')).toEqual([]);
});

test('--observe-only plans and reports drift, and writes to no cloud', async () => {
  const stack = await world
    .stack('watched')
    .apply({ drift: { policy: 'Correct' }, resources: { vpc: vpc({ tags: { Team: 'a' } }) } });
  await stack.ready();
  await world.restart(() => proxy.reset(), { env: { PLUMBLINE_OBSERVE_ONLY: 'true' } });
  await cloud.ec2.createTags({ Resources: await cloud.network('watched'), Tags: [{ Key: 'Team', Value: 'b' }] });
  await stack.patch({ resources: { subnet: subnet() } });
  const status = await stack.refresh();
  expect([condition(status, 'Ready').reason, status.plan?.summary, status.drift?.count]).toEqual([
    'ObserveOnly',
    { create: 1, update: 1 },
    1,
  ]);
  await stack.startDelete();
  expect((await stack.reaches('ObserveOnly')).plan?.summary).toEqual({ delete: 1 });
  expect(proxy.writes()).toEqual([]);
  await world.restart();
  await stack.gone();
});

describe('a Provider', () => {
  const provider = (name: string, aws: object = {}) =>
    object(
      'Provider',
      name,
      {
        spec: {
          package: 'aws',
          allowedNamespaces: ['*'],
          aws: {
            region: 'us-east-1',
            endpoint: proxy.endpoint,
            consistencyWindow: '1s',
            credentials: { secretRef: { name } },
            ...aws,
          },
        },
      },
      HOME,
    );
  const keys = (name: string) =>
    object('Secret', name, { stringData: { AWS_ACCESS_KEY_ID: 'dummy', AWS_SECRET_ACCESS_KEY: 'dummy' } }, HOME);
  const using = (name: string) => ({
    providers: { aws: `${HOME}/${name}` },
    resources: { vpc: vpc(), subnet: subnet() },
  });

  test('edited to another region is a held replacement, and nothing looks deleted', async () => {
    await world.apply(keys('moving'), provider('moving'));
    const stack = await world
      .stack('mover')
      .apply({ ...using('moving'), approval: 'Never', drift: { policy: 'Correct' } });
    await stack.ready();
    await world.apply(provider('moving', { region: 'eu-west-1' }));
    expect((await stack.reaches('AwaitingApproval')).plan?.summary).toEqual({ replace: 2 });
    expect(condition(await stack.refresh(), 'Drifted').status).toBe('False');
    await stack.approve();
    await stack.ready();
    expect([await cloud.network('mover'), (await cloudOf(world.aws, 'eu-west-1').network('mover')).length]).toEqual([
      [],
      2,
    ]);
  });

  test('edited to another account says so, and the old resources go with the kept credentials', async () => {
    await world.apply(keys('roaming'), provider('roaming'));
    const stack = await world.stack('roamer').apply(using('roaming'));
    await stack.ready();
    await world.apply(
      provider('roaming', {
        assumeRole: { roleArn: 'arn:aws:iam::111111111111:role/{namespace}', sessionName: 'for-{namespace}' },
      }),
    );
    await stack.reaches('AwaitingApproval');
    const status = await stack.refresh();
    expect(condition(status, 'Drifted')).toMatchObject({
      status: 'Unknown',
      message: expect.stringContaining('leads to 111111111111/us-east-1 now'),
    });
    expect(proxy.callsTo('AssumeRole').map(({ params }) => [params.RoleArn, params.RoleSessionName])).toContainEqual([
      'arn:aws:iam::111111111111:role/default',
      'for-default',
    ]);
    await stack.approve();
    await stack.ready();
    expect(await cloud.network('roamer')).toEqual([]);
    await stack.until((moved) => condition(moved, 'Drifted').status === 'False');
  });

  test('can be pruned together with its Secret and its Stacks', async () => {
    await world.apply(keys('pruned'), provider('pruned'));
    const stack = await world.stack('orphan').apply(using('pruned'));
    await stack.ready();
    await world.restart(async () => {
      await kubectl(['delete', 'provider/pruned', 'secret/pruned', `--namespace=${HOME}`, '--timeout=20s']);
      await stack.startDelete();
    });
    await stack.gone();
    expect(await cloud.network('orphan')).toEqual([]);
  });
});

test('deleting a namespace tears everything down, Kubernetes objects too', async () => {
  const namespace = 'doomed';
  await world.apply(object('Namespace', namespace));
  await kubectl([
    'create',
    'rolebinding',
    'stacks',
    '--clusterrole=edit',
    `--serviceaccount=${namespace}:default`,
    `--namespace=${namespace}`,
  ]);
  const settings = { type: 'kubernetes:core/v1:ConfigMap', properties: { data: { vpc: '${vpc.id}' } } };
  const stack = await world
    .stack('all', namespace)
    .apply({ resources: { vpc: vpc(), subnet: subnet(), settings }, writeOutputsTo: { secret: 'out' } });
  await stack.ready();
  await kubectl(['delete', 'namespace', namespace, '--timeout=180s']);
  expect(await cloud.network(`${namespace}/all`)).toEqual([]);
});

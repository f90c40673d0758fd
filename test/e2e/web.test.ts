import { describe, expect, test } from 'vitest';
import { repositoryPath } from '../../dev/paths.ts';
import { cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, object, sample, useWorld } from '../support/world.ts';

const world = await useWorld({ flags: ['--min-drift-interval=1s'] });
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);
const events = async (name: string) =>
  JSON.parse(await kubectl(['get', 'events', `--field-selector=involvedObject.name=${name}`, '--output=json'])).items;

describe('the web example', () => {
  const web = world.stack('web');
  let outputs: any;
  const openPort = () =>
    cloud.ec2.authorizeSecurityGroupIngress({
      GroupId: outputs.firewallId,
      IpProtocol: 'tcp',
      FromPort: 3389,
      ToPort: 3389,
      CidrIp: '0.0.0.0/0',
    });
  const ports = async () => {
    const { SecurityGroups } = await cloud.ec2.describeSecurityGroups({ GroupIds: [outputs.firewallId] });
    return SecurityGroups?.[0]?.IpPermissions?.map(({ FromPort }) => FromPort).sort();
  };

  test('becomes Ready, and its ten resources exist', async () => {
    await kubectl(['apply', '--filename', repositoryPath('examples/web/stack.yaml')]);
    await kubectl(['wait', '--for=condition=Ready', 'stack/web', '--timeout=120s']);
    const status = await web.status();
    outputs = status.outputs;
    expect(await kubectl(['get', 'stack', 'web'])).toMatch(
      /READY +DRIFTED +RESOURCES +STATUS +AGE\nweb +True +False +10 +Succeeded/,
    );
    expect(status.history).toMatchObject([{ generation: 1, result: 'Succeeded', summary: { create: 10 } }]);
    expect(await cloud.network('web')).toHaveLength(6);
    expect(await cloud.tags(outputs.vpcId)).toMatchObject({
      Name: 'web',
      'plumbline:stack': 'default/web',
      'plumbline:path': 'vpc',
    });
    const { RouteTables } = await cloud.ec2.describeRouteTables({
      Filters: [{ Name: 'association.subnet-id', Values: [outputs.subnetId] }],
    });
    expect(RouteTables?.[0]?.Routes).toContainEqual(expect.objectContaining({ DestinationCidrBlock: '0.0.0.0/0' }));
    expect((await cloud.s3.getBucketVersioning({ Bucket: outputs.bucket })).Status).toBe('Enabled');
    expect(await ports()).toEqual([22, 80]);
  });

  test('a check or a restart that finds nothing new writes nothing', async () => {
    await web.patch({ drift: { interval: '1s' } });
    await web.ready();
    const checkedAt = async () =>
      sample(await world.controller.metrics(), 'plumbline_stack_last_drift_check_timestamp_seconds', {
        stack: 'web',
      }) ?? 0;
    const nextCheck = async () => {
      const now = Date.now() / 1000;
      await eventually(async () => (await checkedAt()) > now);
    };
    await nextCheck();
    const versions = () =>
      kubectl(['get', 'plumbline,secrets,events', '--all-namespaces', '--output=jsonpath={..resourceVersion}']);
    const before = await versions();
    proxy.reset();
    await nextCheck();
    await world.restart();
    await nextCheck();
    await nextCheck();
    expect(await versions()).toBe(before);
    expect(proxy.callsTo('DescribeVpcs').length).toBeGreaterThan(1);
    expect(proxy.writes()).toEqual([]);
  });

  test('a change behind its back shows on the interval: field by field, in Events and in metrics', async () => {
    await cloud.ec2.createTags({ Resources: [outputs.vpcId], Tags: [{ Key: 'Team', Value: 'intruders' }] });
    await openPort();
    const status = await web.until(({ drift }) => drift?.count === 2);
    expect(status.drift?.resources).toMatchObject([
      { path: 'firewall', kind: 'Modified', fields: [{ path: 'ingress' }] },
      {
        path: 'vpc',
        type: 'aws:ec2:Vpc',
        kind: 'Modified',
        fields: [{ path: 'tags.Team', desired: 'storefront', actual: 'intruders' }],
      },
    ]);
    expect([condition(status, 'Ready').status, condition(status, 'Drifted').status]).toEqual(['True', 'True']);
    await eventually(async () =>
      expect(await events('web')).toContainEqual(expect.objectContaining({ reason: 'DriftDetected', type: 'Warning' })),
    );
    await eventually(async () => {
      const metrics = await world.controller.metrics();
      expect(sample(metrics, 'plumbline_stack_drifted_resources', { stack: 'web' })).toBe(2);
      expect(sample(metrics, 'plumbline_resource_drifted', { path: 'vpc', kind: 'Modified' })).toBe(1);
      expect(sample(metrics, 'plumbline_drift_detected_total', { type: 'aws:ec2:Vpc' })).toBe(1);
    });
    expect(proxy.writes()).toEqual([]);
  });

  test('under Report an edit touches only what it changed', async () => {
    await web.patch({
      drift: { interval: '1h' },
      config: { instanceType: { value: 't3.large' } },
      resources: { vpc: { properties: { tags: { Name: 'shop' } } } },
    });
    const status = await web.ready();
    expect(status.history?.[0]?.summary).toEqual({ update: 2 });
    expect(await cloud.tags(outputs.vpcId)).toMatchObject({ Name: 'shop', Team: 'intruders' });
    const { Reservations } = await cloud.ec2.describeInstances({
      Filters: [{ Name: 'subnet-id', Values: [outputs.subnetId] }],
    });
    expect(Reservations?.flatMap(({ Instances }) => Instances)).toMatchObject([
      { InstanceType: 't3.large', State: { Name: 'running' } },
    ]);
    expect(status.drift?.count).toBe(2);
  });

  test('approving the plan on offer corrects the drift, once', async () => {
    expect((await web.status()).plan).toMatchObject({ summary: { update: 2 } });
    await web.approve();
    expect((await web.ready()).drift?.count).toBe(0);
    expect([(await cloud.tags(outputs.vpcId)).Team, await ports()]).toEqual(['storefront', [22, 80]]);
    await openPort();
    expect((await web.refresh()).drift?.count).toBe(1);
    expect(await ports()).toContain(3389);
  });

  test('Correct undoes drift, and makes again what was deleted', async () => {
    const { RouteTables } = await cloud.ec2.describeRouteTables({
      Filters: [{ Name: 'association.subnet-id', Values: [outputs.subnetId] }],
    });
    const table = RouteTables?.[0]?.RouteTableId ?? '';
    await cloud.ec2.deleteRoute({ RouteTableId: table, DestinationCidrBlock: '0.0.0.0/0' });
    const missing = await web.refresh();
    expect(condition(missing, 'Ready')).toMatchObject({ status: 'False', reason: 'ResourceMissing' });
    expect(missing.drift?.resources[0]).toMatchObject({ path: 'default-route', kind: 'Deleted' });
    await web.patch({ drift: { policy: 'Correct' } });
    expect(condition(await web.ready(), 'Drifted').status).toBe('False');
    expect(await ports()).toEqual([22, 80]);
    expect((await cloud.ec2.describeRouteTables({ RouteTableIds: [table] })).RouteTables?.[0]?.Routes).toHaveLength(2);
    expect(sample(await world.controller.metrics(), 'plumbline_drift_corrected_total', { type: 'aws:ec2:Route' })).toBe(
      1,
    );
  });

  test('a check that fails is Unknown, never "no drift", and heals', async () => {
    const denied = proxy.arm({ kind: 'forbidden', match: 'DescribeSubnets', times: Infinity });
    const status = await web.refresh();
    expect(condition(status, 'Drifted')).toMatchObject({
      status: 'Unknown',
      reason: 'CheckFailed',
      message: expect.stringContaining('subnet'),
    });
    expect(condition(status, 'Ready').status).toBe('True');
    expect(proxy.writes()).toEqual([]);
    denied.disarm();
    await web.until((healed) => condition(healed, 'Drifted').status === 'False');
  });

  test('a new address range replaces the network, and leaves none of the old', async () => {
    const before = await cloud.network('web');
    await web.patch({ resources: { vpc: { properties: { cidrBlock: '10.0.0.0/17' } } } });
    outputs = (await web.ready()).outputs;
    const after = await cloud.network('web');
    expect(after).toHaveLength(6);
    expect(after.filter((id) => before.includes(id) && !id.startsWith('igw-'))).toEqual([]);
    expect((await web.refresh()).drift?.count).toBe(0);
  });

  test('kubectl delete removes everything: resources, state and series', async () => {
    await cloud.s3.putObject({ Bucket: outputs.bucket, Key: 'a', Body: 'b' });
    await kubectl(['delete', 'stack', 'web', '--timeout=120s']);
    expect([await cloud.network('web'), await cloud.buckets('web-assets-')]).toEqual([[], []]);
    expect(
      await kubectl(['get', 'secrets', `--namespace=${HOME}`, '--selector=plumbline.dev/state', '--output=name']),
    ).toBe('');
    await eventually(async () => !(await world.controller.metrics()).includes('stack="web"'));
    const lines = world.controller
      .logs()
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines).toContainEqual(
      expect.objectContaining({ namespace: 'default', stack: 'web', path: 'vpc', msg: 'delete done' }),
    );
  });
});

describe('bad input', () => {
  test('all mistakes are reported together, with a cure, and nothing is touched', async () => {
    const stack = await world.stack('typos').apply({ resources: { keep: vpc() } });
    await stack.ready();
    proxy.reset();
    await stack.apply({
      resources: {
        vpc: vpc({ enableDnsSuport: true, enableDnsHostnames: 'yes' }, { protct: true }),
        other: { type: 'aws:ec2:Vcp' },
        dangling: subnet({ vpcId: '${vcp.id}' }),
        a: vpc({ tags: { x: '${b.id}' } }),
        b: vpc({ tags: { x: '${a.id}' } }),
      },
    });
    const status = await stack.reaches('InvalidSpec');
    for (const part of [
      /spec\.resources\.vpc\.properties\.enableDnsSuport: .*did you mean "enableDnsSupport"/,
      /spec\.resources\.vpc\.properties\.enableDnsHostnames: must be true or false/,
      /spec\.resources\.vpc\.options\.protct: .*did you mean "protect"/,
      /spec\.resources\.other\.type: .*did you mean "aws:ec2:Vpc"/,
      /spec\.resources\.dangling\.properties\.vpcId: .*did you mean "vpc"/,
      /a -> b -> a/,
    ]) {
      expect(status.message).toMatch(part);
    }
    expect(condition(status, 'Stalled').status).toBe('True');
    expect(proxy.writes()).toEqual([]);
    expect(await cloud.vpcs('typos')).toHaveLength(1);
    await stack.delete();
    expect(await cloud.vpcs('typos')).toEqual([]);
  });

  test('a missing Provider or Secret is waited for, not Stalled', async () => {
    const stack = await world.stack('early').apply({ providers: { aws: `${HOME}/aws2` }, resources: { vpc: vpc() } });
    const status = await stack.reaches('WaitingForDependency');
    expect(status.message).toBe(`spec.providers.aws: there is no Provider ${HOME}/aws2; did you mean "aws"?`);
    expect([condition(status, 'Reconciling').status, condition(status, 'Stalled')]).toEqual(['True', undefined]);
    const aws = {
      region: 'us-east-1',
      endpoint: proxy.endpoint,
      credentials: { secretRef: { name: 'late' } },
      defaultTags: { Env: 'test' },
    };
    await world.apply(
      object('Provider', 'aws2', { spec: { package: 'aws', aws, allowedNamespaces: ['default'] } }, HOME),
    );
    await stack.until((next) => condition(next, 'Ready').message.includes(`the Secret ${HOME}/late`));
    await world.apply(
      object(
        'Secret',
        'late',
        { stringData: { AWS_ACCESS_KEY_ID: 'dummy\n', AWS_SECRET_ACCESS_KEY: 'dummy\n' } },
        HOME,
      ),
    );
    await stack.ready();
    expect((await cloud.vpcs('early'))[0]?.Tags).toContainEqual({ Key: 'Env', Value: 'test' });
    await kubectl(['wait', '--for=condition=Ready', 'provider/aws2', `--namespace=${HOME}`]);
  });

  test('the API server refuses a mistake in a fixed field, and explains the fields', async () => {
    await expect(world.stack('enum').apply({ approval: 'Sometimes' })).rejects.toThrow(/spec.approval.*"DataLoss"/);
    expect(await kubectl(['explain', 'stack.spec.drift.interval'])).toContain('The time between checks');
  });
});

test('a correction that does not hold backs off, and says so', async () => {
  const stack = await world
    .stack('contested')
    .apply({ drift: { policy: 'Correct', interval: '1s' }, resources: { vpc: vpc({ tags: { Team: 'ours' } }) } });
  await stack.ready();
  const id = (await cloud.vpcs('contested'))[0]?.VpcId ?? '';
  const tamper = () => cloud.ec2.createTags({ Resources: [id], Tags: [{ Key: 'Team', Value: 'theirs' }] });
  const stopFighting = proxy.onCall('CreateTags', tamper, 'after');
  await tamper();
  const status = await stack.until((next) => condition(next, 'Drifted').reason === 'CorrectionNotHolding');
  expect(condition(status, 'Drifted').message).toContain('corrections of vpc do not hold');
  stopFighting();
  await stack.until((next) => condition(next, 'Drifted').status === 'False');
  expect((await cloud.tags(id)).Team).toBe('ours');
});

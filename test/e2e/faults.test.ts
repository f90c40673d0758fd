import { afterEach, describe, expect, test } from 'vitest';
import { Auditor } from '../../dev/chaos/audit.ts';
import type { Call, Fault } from '../../dev/fault-proxy/index.ts';
import { FINALIZER } from '../../src/api/names.ts';
import { cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, manifests, object, useWorld } from '../support/world.ts';

const world = await useWorld({ aws: { rateLimits: { '*': 200 } } });
const { proxy } = world;
const cloud = cloudOf(world.aws);
const [{ spec: web }] = await manifests('examples/web/stack.yaml');
const stack = world.stack('faulty');
const auditor = await Auditor.start(world, [stack]);

/** Everything in the cloud, whoever owns it, is what the state says, and there are this many things. */
async function expectCloudToHold(count: number) {
  const { things, leaks, duplicates, missing } = await auditor.audit(0);
  expect({ leaks, duplicates, missing, count: things.length }).toEqual({
    leaks: [],
    duplicates: [],
    missing: [],
    count,
  });
}

function firstOfEachAction(only: (call: Call) => boolean = () => true) {
  const seen = new Set<string>();
  return (call: Call) => only(call) && !seen.has(call.action) && Boolean(seen.add(call.action));
}

afterEach(async () => {
  proxy.reset();
  if (await stack.get()) await stack.delete();
  await expectCloudToHold(0);
});

describe('the web Stack is made, checked, edited and deleted in spite of', () => {
  const writes = (call: Call) => call.write;
  test.each<[string, Fault, string[]]>([
    ['lost responses', { kind: 'lost-response', match: firstOfEachAction(writes) }, ['RunInstances', 'DeleteVpc']],
    ['throttling', { kind: 'throttle', match: firstOfEachAction() }, ['CreateVpc', 'DescribeVpcs', 'DeleteBucket']],
    ['500s', { kind: 'server-error', match: firstOfEachAction() }, ['CreateVpc', 'DescribeVpcs', 'DeleteBucket']],
    [
      '500s from calls that took effect',
      { kind: 'server-error', afterEffect: true, match: firstOfEachAction(writes) },
      ['CreateInternetGateway', 'CreateBucket', 'DeleteSubnet'],
    ],
    ['invisible new resources', { kind: 'invisible', ms: 700 }, ['CreateVpc', 'RunInstances', 'CreateBucket']],
    ['short pages', { kind: 'short-pages' }, ['DescribeImages', 'DescribeRouteTables']],
    ['empty pages', { kind: 'empty-page' }, ['DescribeVpcs', 'DescribeInstances', 'ListObjectVersions']],
  ])('%s', async (_, fault, struck) => {
    proxy.arm({ ...fault, times: Infinity });
    const { outputs } = await (await stack.apply(web)).ready();
    // Ten resources, and the gateway's attachment.
    await expectCloudToHold(11);
    expect(condition(await stack.refresh(), 'Drifted').reason).toBe('NoDrift');

    await stack.patch({ config: { instanceType: { value: 't3.large' } } });
    await stack.ready();
    const { Reservations = [] } = await cloud.ec2.describeInstances({
      Filters: [{ Name: 'subnet-id', Values: [outputs?.subnetId as string] }],
    });
    expect(Reservations.flatMap(({ Instances }) => Instances)).toMatchObject([
      { InstanceType: 't3.large', State: { Name: 'running' } },
    ]);

    await cloud.s3.putObject({ Bucket: outputs?.bucket as string, Key: 'a', Body: 'b' });
    await stack.delete();
    const actions = proxy.callsTo((call) => call.faults.includes(fault.kind)).map(({ action }) => action);
    expect(actions).toEqual(expect.arrayContaining(struck));
  });
});

describe('a lost CreateVpc response', () => {
  const spec = { resources: { vpc: vpc() }, outputs: { id: '${vpc.id}' } };

  test('makes one VPC, with one call', async () => {
    proxy.arm({ kind: 'lost-response', match: 'CreateVpc' });
    const { outputs } = await (await stack.apply(spec)).ready();
    expect(proxy.callsTo('CreateVpc')).toMatchObject([{ faults: ['lost-response'] }]);
    expect(await cloud.vpcs(stack.name)).toMatchObject([{ VpcId: outputs?.id }]);
    await expectCloudToHold(1);
  });

  test('makes two if the first stays invisible past the consistency window, and the sweep removes that', async () => {
    proxy.arm({ kind: 'lost-response', match: 'CreateVpc' });
    proxy.arm({ kind: 'invisible', match: 'CreateVpc' });
    const second = proxy.hold((call) => call.action === 'CreateVpc' && call.faults.length === 0, 'after');
    await stack.apply(spec);
    await second.reached;
    expect(await cloud.vpcs(stack.name)).toHaveLength(2);
    second.release();
    const { outputs } = await stack.ready();
    proxy.reveal();
    await eventually(async () => expect(await cloud.vpcs(stack.name)).toMatchObject([{ VpcId: outputs?.id }]));
    await expectCloudToHold(1);
    expect(condition(await stack.refresh(), 'Drifted').reason).toBe('NoDrift');
  });
});

test('a young resource that reads cannot see yet is not reported Deleted, nor made again', async () => {
  const { spec } = JSON.parse(await world.kubectl(['get', 'provider', 'aws', `--namespace=${HOME}`, '--output=json']));
  await world.apply(
    object('Provider', 'patient', { spec: { ...spec, aws: { ...spec.aws, consistencyWindow: '60s' } } }, HOME),
  );
  proxy.arm({ kind: 'invisible', match: 'CreateInternetGateway', calls: 3 });
  await stack.apply({
    providers: { aws: `${HOME}/patient` },
    drift: { policy: 'Correct' },
    resources: { gateway: { type: 'aws:ec2:InternetGateway' } },
  });
  await stack.ready();
  const status = await stack.refresh();
  expect([condition(status, 'Drifted').reason, status.drift?.count]).toEqual(['NoDrift', 0]);
  const readsById = proxy.callsTo((call) => call.params['Filter.1.Name'] === 'internet-gateway-id');
  expect(readsById.length).toBeGreaterThan(3);
  expect(proxy.writes()).toMatchObject([{ action: 'CreateInternetGateway' }]);
  await expectCloudToHold(1);
});

test('a 403 on a create stalls with the name of the action, stops only its dependents, and heals', async () => {
  const denied = proxy.arm({ kind: 'forbidden', match: 'CreateSubnet', times: Infinity });
  const status = await (await stack.apply(web)).reaches('ApplyFailed');
  expect(condition(status, 'Stalled').status).toBe('True');
  expect(status.message).toMatch(/^subnet: .*needs ec2:CreateSubnet/);
  // All but the subnet, its association and the server.
  await expectCloudToHold(8);
  denied.disarm();
  expect(condition(await stack.ready(), 'Stalled')).toBeUndefined();
  await expectCloudToHold(11);
});

test('a check of more than 200 ids stays within the filter limit, and misses none', async () => {
  const forEach = Array.from({ length: 210 }, (_, index) => `g${index}`);
  await stack.apply({
    resources: { gateways: { type: 'aws:ec2:InternetGateway', forEach } },
    outputs: { last: '${gateways["g209"].id}' },
  });
  const { outputs } = await stack.ready();
  await cloud.ec2.deleteInternetGateway({ InternetGatewayId: outputs?.last as string });
  proxy.reset();
  const { drift } = await stack.refresh();
  expect(drift).toMatchObject({ count: 1, resources: [{ path: 'gateways[g209]', kind: 'Deleted' }] });
  const reads = proxy.callsTo('DescribeInternetGateways');
  const ids = reads.flatMap(({ params }) => Object.values(params).filter((value) => value.startsWith('igw-')));
  expect(new Set(ids).size).toBe(210);
  expect(reads.filter(({ status }) => status !== 200)).toEqual([]);
  expect(reads.length).toBeLessThan(50);
});

describe('a delete that cannot finish keeps the finalizer, says why, and ends once it can', () => {
  const network = { resources: { vpc: vpc(), subnet: subnet() }, outputs: { id: '${vpc.id}' } };

  async function expectDeletionToWait(why: RegExp) {
    await stack.startDelete();
    const status = await stack.until((next) => why.test(condition(next, 'Ready').message));
    expect((await stack.get())?.metadata.finalizers).toEqual([FINALIZER]);
    return status;
  }

  test('DependencyViolation', async () => {
    const { outputs } = await (await stack.apply(network)).ready();
    const { GroupId } = await cloud.ec2.createSecurityGroup({
      VpcId: outputs?.id as string,
      GroupName: 'stranger',
      Description: 'Made by someone else',
    });
    const status = await expectDeletionToWait(/vpc.*DeleteVpc: DependencyViolation/);
    expect(condition(status, 'Reconciling').status).toBe('True');
    expect(await cloud.network(stack.name)).toEqual([outputs?.id]);
    await cloud.ec2.deleteSecurityGroup({ GroupId });
    await stack.gone();
  });

  test('a 403', async () => {
    await (await stack.apply(network)).ready();
    const denied = proxy.arm({ kind: 'forbidden', match: 'DeleteSubnet', times: Infinity });
    const status = await expectDeletionToWait(/^subnet: .*needs ec2:DeleteSubnet/);
    expect(condition(status, 'Stalled')).toMatchObject({ status: 'True', reason: 'DeleteFailed' });
    expect(proxy.callsTo('DeleteVpc')).toEqual([]);
    await expectCloudToHold(2);
    denied.disarm();
    await stack.gone();
  });
});

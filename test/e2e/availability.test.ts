import { afterEach, describe, expect, test } from 'vitest';
import type { ControllerProcess } from '../../dev/controller-process.ts';
import { cloudOf, subnet, vpc } from '../support/aws.ts';
import { eventually } from '../support/wait.ts';
import { condition, HOME, object, sample, useWorld } from '../support/world.ts';

const world = await useWorld();
const { kubectl, proxy } = world;
const cloud = cloudOf(world.aws);
const network = { resources: { vpc: vpc(), subnet: subnet() } };
await world.controller.stop();

const started: ControllerProcess[] = [];
async function start(flags: string[]) {
  world.controller = await world.startController({ flags });
  started.push(world.controller);
  return world.controller;
}
afterEach(() => Promise.all(started.splice(0).map((controller) => controller.stop())));
const leads = async (controller: ControllerProcess) => sample(await controller.metrics(), 'plumbline_leader') === 1;
const lease = async () =>
  JSON.parse(await kubectl(['get', 'lease', 'plumbline-default', `--namespace=${HOME}`, '--output=json'])).spec;

describe('replicas', () => {
  async function pair() {
    const leader = await start(['--leader-elect']);
    await eventually(() => leads(leader));
    return [leader, await start(['--leader-elect'])] as const;
  }

  test('share a Lease: the standby shows no Stack, and finishes the apply of a leader that was killed', async () => {
    const [leader, standby] = await pair();
    const creating = proxy.hold('CreateVpc', 'after');
    const stack = await world.stack('failover').apply(network);
    await creating.reached;
    expect([await leads(standby), (await standby.metrics()).includes('stack="')]).toEqual([false, false]);
    await leader.kill();
    creating.release();
    await stack.ready();
    expect([await leads(standby), (await cloud.network('failover')).length]).toEqual([true, 2]);
    expect((await lease()).leaseDurationSeconds).toBe(15);
  });

  test('give the Lease up on a clean stop, so that nobody waits for it to run out', async () => {
    const [leader, standby] = await pair();
    const { holderIdentity } = await lease();
    expect(await leader.stop()).toMatchObject({ code: 0 });
    expect((await lease()).holderIdentity).not.toBe(holderIdentity);
    await eventually(() => leads(standby));
  });

  test('a leader that was paused past its lease starts nothing on waking', async () => {
    const [leader, standby] = await pair();
    const creating = proxy.hold('CreateVpc', 'after');
    const stack = await world.stack('paused').apply(network);
    await creating.reached;
    process.kill(leader.pid, 'SIGSTOP');
    try {
      creating.release();
      await stack.ready();
      proxy.reset();
    } finally {
      process.kill(leader.pid, 'SIGCONT');
    }
    await eventually(() => leader.logs().includes('the lease was lost'));
    await stack.refresh();
    expect([await leads(leader), await leads(standby), proxy.writes()]).toEqual([false, true, []]);
    expect(await cloud.network('paused')).toHaveLength(2);
    await standby.stop();
    await eventually(() => leads(leader));
  });
});

describe('shards', () => {
  const onShard = (shard: string) => ({ labels: { 'plumbline.dev/shard': shard } });
  const stacksOf = async (controller: ControllerProcess) =>
    [...(await controller.metrics()).matchAll(/^plumbline_stack_ready\{.*stack="(sharded-\w+)"/gm)]
      .map(([, name]) => name)
      .sort();

  test('split Stacks by label, reference each other, and hand one over in the middle of its apply', async () => {
    const [main, east] = await Promise.all([start(['--leader-elect']), start(['--leader-elect', '--shard=east'])]);
    const base = { type: 'plumbline:StackReference', properties: { name: 'sharded-base' } };
    const user = await world
      .stack('sharded-user')
      .apply({ resources: { base, subnet: subnet({ vpcId: '${base.outputs.id}' }) } });
    const producer = await world
      .stack('sharded-base')
      .apply({ resources: { vpc: vpc() }, outputs: { id: '${vpc.id}' } }, onShard('east'));
    await user.ready();
    expect([await stacksOf(main), await stacksOf(east)]).toEqual([['sharded-user'], ['sharded-base']]);

    const creating = proxy.hold('CreateVpc', 'after');
    const mover = await world.stack('sharded-mover').apply(network);
    await creating.reached;
    await mover.apply(network, onShard('east'));
    await mover.ready();
    creating.release();
    await eventually(async () =>
      expect([await stacksOf(main), await stacksOf(east)]).toEqual([
        ['sharded-user'],
        ['sharded-base', 'sharded-mover'],
      ]),
    );
    expect([(await mover.refresh()).resources, (await cloud.network('sharded-mover')).length]).toEqual([2, 2]);

    await producer.startDelete();
    await producer.reaches('WaitingForConsumers');
    await user.delete();
    await producer.gone();
  });
});

test('an outage of the API server in the middle of an apply heals by itself', async () => {
  const controller = await start(['--leader-elect']);
  const creating = proxy.hold('CreateVpc', 'after');
  const stack = await world.stack('outage').apply(network);
  await creating.reached;
  await world.cluster.stopApiServer();
  creating.release();
  await eventually(() => controller.logs().includes('the lease was lost'));
  await world.cluster.startApiServer();
  await stack.ready();
  expect(await cloud.network('outage')).toHaveLength(2);
});

test('expired credentials are retried, not Stalled, and new ones are taken up', async () => {
  await start([]);
  const expired = proxy.arm({
    kind: 'error',
    match: /ec2:/,
    status: 400,
    code: 'RequestExpired',
    message: 'Request has expired.',
    times: Infinity,
  });
  const stack = await world.stack('expired').apply(network);
  expect(condition(await stack.reaches('Retrying'), 'Reconciling').message).toContain('RequestExpired');
  expired.disarm();
  await world.apply(
    object(
      'Secret',
      'aws-emulator',
      { stringData: { AWS_ACCESS_KEY_ID: 'renewed', AWS_SECRET_ACCESS_KEY: 'renewed' } },
      HOME,
    ),
  );
  await stack.ready();
  await eventually(() => proxy.callsTo('GetCallerIdentity').length > 1);
});

test('Policies that cannot be read stop every plan, until they can', async () => {
  const rights = JSON.parse(await kubectl(['get', 'clusterrole', 'plumbline', '--output=json']));
  const setRules = (rules: object[]) =>
    kubectl(['patch', 'clusterrole', 'plumbline', '--type=merge', `--patch=${JSON.stringify({ rules })}`]);
  await setRules(rights.rules.filter(({ resources }) => !resources.includes('policies')));
  await start([]);
  const stack = await world.stack('unruled').apply(network);
  await stack.reaches('PolicyUnavailable');
  expect(proxy.writes()).toEqual([]);
  await setRules(rights.rules);
  await stack.ready();
});

test('a watched namespace in which the controller has lost its rights does not keep it from the others', async () => {
  const namespaces = ['served', 'lost'];
  await world.apply(
    ...namespaces.map((name) => object('Namespace', name)),
    object('ServiceAccount', 'narrow', {}, HOME),
  );
  const account = `--serviceaccount=${HOME}:narrow`;
  for (const namespace of [HOME, 'served']) {
    await kubectl(['create', 'rolebinding', 'narrow', '--clusterrole=plumbline', account, `--namespace=${namespace}`]);
  }
  await kubectl(['create', 'clusterrole', 'policies', '--verb=get,list,watch', '--resource=policies.plumbline.dev']);
  await kubectl(['create', 'clusterrolebinding', 'narrow', '--clusterrole=policies', account]);
  const kubeconfig = await world.cluster.kubeconfigFor(HOME, 'narrow');
  started.push(await world.startController({ kubeconfig, flags: [`--watch-namespace=${namespaces.join(',')}`] }));
  await (await world.stack('kept', 'served').apply(network)).ready();
  expect(await cloud.network('served/kept')).toHaveLength(2);
});

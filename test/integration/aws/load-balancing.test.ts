import { CreateTargetGroupCommand, ElasticLoadBalancingV2Client } from '@aws-sdk/client-elastic-load-balancing-v2';
import { IAMClient, UploadServerCertificateCommand } from '@aws-sdk/client-iam';
import { beforeAll, describe, expect, it } from 'vitest';
import { sentBy, slowCloud } from '../../support/conformance/slow-cloud.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables, { launchTemplate, zones } from './tables/load-balancing.ts';

const harness = conformance(tables);

describe('beyond the tables', () => {
  let network: Awaited<ReturnType<typeof zones>>;
  beforeAll(async () => void (network = await zones(harness)));
  const http = () => ({ vpcId: network.vpcId, port: 80, protocol: 'HTTP' });
  const fleet = async () => ({
    minSize: 1,
    maxSize: 1,
    launchTemplate: { id: await launchTemplate(harness) },
    vpcZoneIdentifiers: [network.a],
  });

  it('waits for a load balancer, and reports one that failed', async () => {
    const cloud = await slowCloud(harness);
    const balancer = await cloud.intend('aws:lb:LoadBalancer', { subnets: [network.a, network.b] });
    const provisioning = cloud.show('DescribeLoadBalancers', '<Code>active<', '<Code>provisioning<', 3);
    await balancer.create();
    expect([provisioning.left, cloud.progress]).toEqual([0, ['waiting for the load balancer to be active']]);
    cloud.show('DescribeLoadBalancers', '<Code>active</Code>', '<Code>failed</Code><Reason>No addresses</Reason>');
    await expect(balancer.update(undefined, true)).rejects.toThrow('the load balancer failed: No addresses');
  });

  it('gives a load balancer no generated name that starts with internal-', async () => {
    const balancer = await harness.intend('aws:lb:LoadBalancer', {
      subnets: [network.a, network.b],
      namePrefix: 'internal-',
    });
    await balancer.create();
    expect(balancer.made.name).toMatch(/^internal0/);
    expect(await balancer.find()).toMatchObject([{ id: balancer.id }]);
    expect(await balancer.type.discover!(balancer.context(), {}, { prefix: 'internal-' })).toMatchObject([
      { id: balancer.id },
    ]);
  });

  it('reads target groups in one call, and tells the one that is gone from the others', async () => {
    const groups = await Promise.all(
      [1, 2, 3].map(async () => (await harness.intend('aws:lb:TargetGroup', http())).create()),
    );
    const present = async () => (await Promise.all(groups.map((group) => group.read()))).map(Boolean);
    harness.proxy.reset();
    expect(await present()).toEqual([true, true, true]);
    expect(harness.proxy.callsTo('DescribeTargetGroups')).toHaveLength(1);
    await groups[1]!.delete();
    expect(await present()).toEqual([true, false, true]);
  });

  it("does not take somebody's target group of the same name for its own", async () => {
    const theirs = { Name: 'theirs', VpcId: network.vpcId, Port: 80, Protocol: 'HTTP' } as const;
    await new ElasticLoadBalancingV2Client(harness.config).send(new CreateTargetGroupCommand(theirs));
    const group = await harness.intend('aws:lb:TargetGroup', { ...http(), name: 'theirs' });
    await expect(group.create()).rejects.toThrow(/exists already/);
    expect(harness.proxy.writes()).toEqual([]);
  });

  it('takes a listener to HTTPS when it gets a certificate', async () => {
    const upload = new UploadServerCertificateCommand({
      ServerCertificateName: 'web',
      CertificateBody: 'x',
      PrivateKey: 'x',
    });
    const certificateArn = (await new IAMClient(harness.config).send(upload)).ServerCertificateMetadata!.Arn!;
    const loadBalancerArn = (await harness.make('aws:lb:LoadBalancer', { subnets: [network.a, network.b] })).id;
    const defaultActions = [{ type: 'fixed-response', fixedResponse: { contentType: 'text/plain' } }];
    const listener = await (
      await harness.intend('aws:lb:Listener', { loadBalancerArn, port: 80, defaultActions })
    ).create();
    const secure = { port: 443, certificateArn, sslPolicy: 'ELBSecurityPolicy-TLS13-1-2-2021-06' };
    await listener.update({ ...listener.applied, ...secure });
    expect((await listener.read())?.properties).toMatchObject({ ...secure, protocol: 'HTTPS' });
  });

  it('counts a draining target as gone, and a delete waits until it has drained', async () => {
    const cloud = await slowCloud(harness);
    const targetGroupArn = (await harness.make('aws:lb:TargetGroup', { ...http(), targetType: 'ip' })).id;
    const target = await (
      await cloud.intend('aws:lb:TargetGroupAttachment', { targetGroupArn, targetId: '10.0.1.9' })
    ).create();
    await target.delete();
    const member =
      '<member><Target><Id>10.0.1.9</Id><Port>80</Port></Target><TargetHealth><State>draining</State></TargetHealth></member>';
    const draining = cloud.show(
      'DescribeTargetHealth',
      /<TargetHealthDescriptions(\/>|><\/TargetHealthDescriptions>)/,
      `<TargetHealthDescriptions>${member}</TargetHealthDescriptions>`,
      4,
    );
    expect(await target.read()).toBeUndefined();
    await target.delete();
    expect([draining.left, cloud.progress]).toEqual([0, ['waiting for the target to be deleted']]);
  });

  it('waits for the instances of a group, for no longer than it is told to', async () => {
    const cloud = await slowCloud(harness);
    const starting = cloud.show('DescribeAutoScalingGroups', '>InService<', '>Pending<', 2);
    await (await cloud.intend('aws:autoscaling:Group', await fleet())).create();
    expect([starting.left, cloud.progress.at(-1)]).toEqual([0, 'waiting for healthy instances: 0 of 1']);
    starting.left = Infinity;
    const impatient = await cloud.intend('aws:autoscaling:Group', { ...(await fleet()), waitForCapacityTimeout: '1s' });
    await expect(impatient.create()).rejects.toThrow(/0 of 1 instances are healthy/);
    expect(impatient.id).toBe(impatient.name);
  });

  it('sends a group the settings that changed, and drains it before deleting it', async () => {
    const group = await (await harness.intend('aws:autoscaling:Group', await fleet())).create();
    const change = {
      defaultCooldown: 60,
      defaultInstanceWarmup: 30,
      maxInstanceLifetime: 86_400,
      capacityRebalance: true,
      terminationPolicies: ['OldestInstance'],
    };
    expect(await sentBy(harness, group, change, 'UpdateAutoScalingGroup')).toEqual([
      {
        Action: 'UpdateAutoScalingGroup',
        Version: '2011-01-01',
        AutoScalingGroupName: group.id,
        DefaultCooldown: '60',
        DefaultInstanceWarmup: '30',
        MaxInstanceLifetime: '86400',
        CapacityRebalance: 'true',
        'TerminationPolicies.member.1': 'OldestInstance',
      },
    ]);
    harness.proxy.reset();
    await group.delete();
    expect(harness.proxy.writes()).toMatchObject([{ params: { MaxSize: '0' } }, { action: 'DeleteAutoScalingGroup' }]);
  });

  it('asks for an instance refresh when the launch template changes', async () => {
    const instanceRefresh = { strategy: 'Rolling', preferences: { instanceWarmup: '45' } };
    const group = await (
      await harness.intend('aws:autoscaling:Group', { ...(await fleet()), instanceRefresh })
    ).create();
    const next = { ...group.applied, ...(await fleet()) };
    // The emulator has neither call, so the proxy answers them.
    harness.proxy.arm({
      kind: 'error',
      match: 'CancelInstanceRefresh',
      status: 400,
      code: 'ActiveInstanceRefreshNotFound',
      message: 'none',
    });
    harness.proxy.arm({ kind: 'forbidden', match: 'StartInstanceRefresh' });
    await expect(group.update(next)).rejects.toThrow(/autoscaling:StartInstanceRefresh/);
    expect(harness.proxy.callsTo('StartInstanceRefresh')).toMatchObject([
      { params: { Strategy: 'Rolling', 'Preferences.InstanceWarmup': '45', 'Preferences.MinHealthyPercentage': '90' } },
    ]);
  });
});

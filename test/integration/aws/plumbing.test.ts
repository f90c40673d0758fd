import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DescribeVpcsCommand, EC2Client, StopInstancesCommand } from '@aws-sdk/client-ec2';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { connectAws } from '../../../src/providers/aws/connect.ts';
import { vpcs } from '../../../src/providers/aws/ec2/describe.ts';
import { Interrupted } from '../../../src/providers/errors.ts';
import { Resource, testContext } from '../../support/conformance/resource.ts';
import { Harness, testSettings, typeOf } from '../../support/conformance/suite.ts';
import { image } from './tables/ec2-compute.ts';
import { network } from './tables/ec2-network.ts';

const harness = new Harness();
const connect = (settings = {}, observer = (..._: string[]) => {}) =>
  connectAws(testSettings(harness.proxy.endpoint, settings), observer);
const newVpc = () => harness.intend('aws:ec2:Vpc', { cidrBlock: '10.0.0.0/16' });
const actions = () => harness.proxy.calls.map((call) => call.action);

describe('a connection', () => {
  it('is shared by equal settings, and a failed one is not kept', async () => {
    const settings = { region: 'eu-west-1' };
    harness.proxy.arm({ kind: 'forbidden' });
    await expect(connect(settings)).rejects.toMatchObject({ kind: 'terminal' });
    harness.proxy.reset();
    const [first, second] = await Promise.all([connect(settings), connect(settings)]);
    expect(first).toBe(second);
    expect(first).toMatchObject({ location: '123456789012/eu-west-1', consistencyMs: 100 });
    expect(actions()).toEqual(['GetCallerIdentity']);
  });

  it('assumes a role, and lives in its account', async () => {
    const { location } = await connect({
      assumeRole: { roleArn: 'arn:aws:iam::222222222222:role/deploy', externalId: 'team' },
    });
    expect(location).toBe('222222222222/us-east-1');
    expect(harness.proxy.callsTo('AssumeRole')).toMatchObject([{ params: { ExternalId: 'team' } }]);
  });

  it.each([
    [{ region: 'us-east-1.example.test/' }, /region must be/],
    [{ defaultTags: { 'AWS:x': '1' } }, /reserved/],
    [{ consistencyWindow: 'soon' }, /duration/],
    [{ rateLimits: { 'ec2:*': 0 } }, /rate above 0/],
  ])('refuses %j before any call', async (settings, message) => {
    await expect(connect(settings)).rejects.toThrow(message);
    expect(actions()).toEqual([]);
  });

  it('takes no setting from the environment or a profile', async () => {
    const folder = mkdtempSync(join(tmpdir(), 'aws-config-'));
    onTestFinished(() => {
      vi.unstubAllEnvs();
      rmSync(folder, { recursive: true });
    });
    // With a custom endpoint, either of these would make the SDK refuse the call.
    writeFileSync(join(folder, 'config'), '[profile other]\nregion = eu-north-1\nuse_dualstack_endpoint = true\n');
    vi.stubEnv('AWS_USE_FIPS_ENDPOINT', 'true');
    vi.stubEnv('AWS_CONFIG_FILE', join(folder, 'config'));
    vi.stubEnv('AWS_PROFILE', 'other');
    const { session } = await connect({ region: 'us-west-2' });
    expect(harness.proxy.calls).toMatchObject([{ region: 'us-west-2' }]);

    // Without one, the endpoint that the SDK works out is AWS's. The request is stopped before it is signed or sent.
    vi.stubEnv('AWS_ENDPOINT_URL', harness.proxy.endpoint);
    const handle = () => Promise.reject(new Error('sent'));
    const client = new EC2Client({ ...session.clientConfig, endpoint: undefined, requestHandler: { handle } });
    client.middlewareStack.add(() => (call: any) => Promise.reject(new Error(call.request.hostname)), {
      step: 'build',
    });
    await expect(client.send(new DescribeVpcsCommand({}))).rejects.toThrow('ec2.us-west-2.amazonaws.com');
  });
});

describe('a call', () => {
  it.each([{ kind: 'lost-response' }, { kind: 'server-error', afterEffect: true }] as const)(
    'that creates with no token is not repeated after a $kind',
    async (fault) => {
      const vpc = await newVpc();
      harness.proxy.arm({ ...fault, match: 'CreateVpc' });
      await expect(vpc.create()).rejects.toMatchObject({ kind: 'unknown' });
      expect(await vpc.find()).toHaveLength(1);
    },
  );

  it('that was throttled is cleared and counted again for each attempt', async () => {
    const counted: string[] = [];
    const connection = await connect({ region: 'us-east-2' }, (...labels) => counted.push(labels.join(' ')));
    const vpc = new Resource(await typeOf('aws:ec2:Vpc'), connection).intend({ cidrBlock: '10.0.0.0/16' });
    vpc.beforeWrite = vi.fn();
    harness.proxy.arm({ kind: 'throttle', match: 'CreateVpc', times: 2 });
    await vpc.create();
    expect(vpc.beforeWrite).toHaveBeenCalledTimes(3);
    expect(counted.filter((call) => call.includes('CreateVpc'))).toEqual(
      ['throttled', 'throttled', 'success'].map((result) => `aws ec2:CreateVpc ${result}`),
    );
  });

  it('with a token has an unknown outcome if it is refused after a lost response', async () => {
    const table = await harness.intend('aws:ec2:RouteTable', { vpcId: (await network(harness)).vpcId });
    harness.proxy.arm({ kind: 'lost-response', match: 'CreateRouteTable' });
    let attempts = 0;
    table.beforeWrite = () => void (++attempts === 2 && harness.proxy.arm({ kind: 'forbidden' }));
    await expect(table.create()).rejects.toMatchObject({ kind: 'unknown' });
  });

  it('that reads is repeated after a server error', async () => {
    const vpc = await (await newVpc()).create();
    harness.proxy.arm({ kind: 'server-error', times: 2 });
    expect(await vpc.read()).toMatchObject({ id: vpc.id });
  });

  it('names the right that was denied, and takes expired credentials as passing', async () => {
    harness.proxy.arm({ kind: 'forbidden' });
    await expect((await newVpc()).create()).rejects.toMatchObject({
      kind: 'terminal',
      message: expect.stringContaining('needs ec2:CreateVpc'),
    });
    harness.proxy.arm({ kind: 'error', status: 400, code: 'RequestExpired', message: 'Request has expired.' });
    await expect((await newVpc()).create()).rejects.toMatchObject({ kind: 'transient', code: 'RequestExpired' });
  });

  it('waits for a young dependency, but not for ever', async () => {
    const { vpcId } = await network(harness);
    harness.proxy.arm({ kind: 'error', status: 400, code: 'InvalidVpcID.NotFound', message: 'not yet', times: 2 });
    expect((await harness.make('aws:ec2:Subnet', { vpcId, cidrBlock: '10.0.2.0/24' })).id).toMatch(/^subnet-/);
    const orphan = harness.make('aws:ec2:Subnet', { vpcId: 'vpc-0123', cidrBlock: '10.0.2.0/24' });
    await expect(orphan).rejects.toMatchObject({ kind: 'terminal', code: 'InvalidVpcID.NotFound' });
  });

  it('that deletes waits until nothing depends on the resource, and says so', async () => {
    const vpc = await (await newVpc()).create();
    const subnet = await (await harness.intend('aws:ec2:Subnet', { vpcId: vpc.id, cidrBlock: '10.0.1.0/24' })).create();
    const progress = vi.fn();
    const deleted = vpc.type.delete({ ...vpc.context(), progress }, vpc.known);
    await vi.waitFor(
      () => expect(progress).toHaveBeenCalledWith(expect.stringContaining('DependencyViolation')),
      30_000,
    );
    await subnet.delete();
    await deleted;
    expect(await vpc.read()).toBeUndefined();
  });
});

describe('reads at the same time', () => {
  const get = (id: string, overrides = {}) => vpcs.get(testContext(harness.connection.session, overrides), id);

  it('become calls of at most 200 ids', async () => {
    const { id } = await (await newVpc()).create();
    harness.proxy.reset();
    const found = await Promise.all(
      [id, '*', ...Array.from({ length: 448 }, (_, i) => `vpc-${i}`)].map((key) => get(key)),
    );
    expect(found.flatMap((vpc) => vpc?.VpcId ?? [])).toEqual([id]);
    expect(actions()).toHaveLength(3);
  });

  it('go on when one caller is interrupted', async () => {
    const { id } = await (await newVpc()).create();
    harness.proxy.latency = 1500;
    onTestFinished(() => void (harness.proxy.latency = 0));
    const [stopped, served] = await Promise.allSettled([
      get(id, { sleep: () => Promise.reject(new Interrupted()) }),
      get(id),
    ]);
    expect(stopped).toMatchObject({ reason: expect.any(Interrupted) });
    expect(served).toMatchObject({ value: { VpcId: id } });
  });

  it("are not failed by another caller's bad id", async () => {
    const { id } = await (await newVpc()).create();
    const match = (call: { params: object }) => Object.values(call.params).includes('bad');
    harness.proxy.arm({ kind: 'error', status: 400, code: 'InvalidParameterValue', message: 'bad', match, times: 9 });
    expect(await Promise.allSettled([get('bad'), get(id)])).toMatchObject([
      { status: 'rejected' },
      { value: { VpcId: id } },
    ]);
  });
});

describe('a network of seven resources', () => {
  /** As the engine does it for a Stack with no state. */
  async function createNetwork() {
    const all: Resource[] = [];
    async function make(type: string, inputs: any) {
      const resource = await harness.intend(`aws:ec2:${type}`, inputs);
      await resource.type.discover?.(resource.context(), inputs, undefined);
      if (resource.type.checkVacancy) await resource.find();
      all.push(await resource.create());
      return resource.id;
    }
    const vpcId = await make('Vpc', { cidrBlock: '10.0.0.0/16', enableDnsHostnames: true, enableDnsSupport: true });
    const rule = (protocol: string, port: number) => [
      { protocol, fromPort: port, toPort: port, cidrBlocks: ['0.0.0.0/0'] },
    ];
    const [gatewayId, subnetId, routeTableId] = await Promise.all([
      make('InternetGateway', { vpcId }),
      make('Subnet', { vpcId, cidrBlock: '10.0.1.0/24', mapPublicIpOnLaunch: true }),
      make('RouteTable', { vpcId }),
      make('SecurityGroup', { vpcId, ingress: rule('tcp', 80), egress: rule('-1', 0) }),
    ]);
    await make('Route', { routeTableId, destinationCidrBlock: '0.0.0.0/0', gatewayId });
    await make('RouteTableAssociation', { routeTableId, subnetId });
    return all;
  }

  it('is made though each new resource stays invisible for a while', async () => {
    const fault = harness.proxy.arm({ kind: 'invisible', calls: 2, times: Infinity });
    const made = await createNetwork();
    expect(fault.hits).toBeGreaterThanOrEqual(5);
    harness.proxy.reset();
    expect((await Promise.all(made.map((resource) => resource.drift()))).flat()).toEqual([]);
  });

  it('takes at most 28 calls to create, and 50 of them at most 130 to check', async () => {
    await harness.moto.reset();
    const first = await createNetwork();
    expect(actions().length).toBeLessThanOrEqual(28);
    const others = await Promise.all(Array.from({ length: 49 }, createNetwork));
    harness.proxy.reset();
    const drift = await Promise.all([first, ...others].flat().map((resource) => resource.drift()));
    expect(drift.flat()).toEqual([]);
    expect(actions().length).toBeLessThanOrEqual(130);
    expect(harness.proxy.writes()).toEqual([]);
    await harness.moto.reset();
  });
});

describe('resizing an instance', () => {
  async function server() {
    const inputs = { ami: await image(harness), instanceType: 't3.micro', subnetId: (await network(harness)).subnetId };
    return [
      await (await harness.intend('aws:ec2:Instance', inputs)).create(),
      { ...inputs, instanceType: 't3.large' },
    ] as const;
  }

  it.each([1, 2, 3, 4])('ends with it running when the first try stops after write %i', async (allowed) => {
    const [instance, larger] = await server();
    let writes = 0;
    instance.beforeWrite = () => {
      if (++writes === allowed + 1) throw new Interrupted();
    };
    await expect(instance.update(larger)).rejects.toBeInstanceOf(Interrupted);
    await instance.refresh();
    await instance.update(larger);
    expect(await instance.drift()).toEqual([]);
    expect(instance.properties).toMatchObject({ instanceType: 't3.large', instanceState: 'running' });
  });

  it('starts it again when AWS refuses the size', async () => {
    const [instance, larger] = await server();
    harness.proxy.arm({ kind: 'forbidden', match: 'ModifyInstanceAttribute' });
    await expect(instance.update(larger)).rejects.toMatchObject({ kind: 'terminal' });
    await instance.refresh();
    expect(instance.properties).toMatchObject({ instanceType: 't3.micro', instanceState: 'running' });
  });

  it('leaves it stopped when somebody else stopped it', async () => {
    const [instance, larger] = await server();
    await new EC2Client(harness.config).send(new StopInstancesCommand({ InstanceIds: [instance.id] }));
    await instance.update(larger);
    expect(instance.properties).toMatchObject({ instanceType: 't3.large', instanceState: 'stopped' });
  });
});

describe('lookups', () => {
  const { invoke } = harness;

  it('tell the identity, region, partition and zones', async () => {
    expect(await invoke('aws:index:getCallerIdentity')).toMatchObject({ accountId: '123456789012' });
    expect(await invoke('aws:index:getRegion')).toMatchObject({ region: 'us-east-1' });
    expect(await invoke('aws:index:getPartition')).toMatchObject({
      partition: 'aws',
      reverseDnsPrefix: 'com.amazonaws',
    });
    const zones = await invoke('aws:index:getAvailabilityZones', { state: 'available', excludeNames: ['us-east-1a'] });
    expect(zones.names.slice(0, 2)).toEqual(['us-east-1b', 'us-east-1c']);
  });

  it('find a VPC and its subnets', async () => {
    const { vpcId, subnetId } = await network(harness);
    const tagged = await harness.make('aws:ec2:Vpc', { cidrBlock: '10.7.0.0/16', tags: { Name: 'wanted' } });
    expect(await invoke('aws:ec2:getVpc', { tags: { Name: 'wanted' } })).toMatchObject({
      id: tagged.id,
      default: false,
    });
    expect(await invoke('aws:ec2:getVpc', { default: true })).toMatchObject({ cidrBlock: '172.31.0.0/16' });
    await expect(invoke('aws:ec2:getVpc')).rejects.toThrow(/VPCs match/);
    expect(await invoke('aws:ec2:getSubnets', { filters: [{ name: 'vpc-id', values: [vpcId] }] })).toEqual({
      ids: [subnetId],
    });
  });

  it('find one image, or say why not', async () => {
    const getAmi = (more: object) => invoke('aws:ec2:getAmi', { owners: ['amazon'], ...more });
    expect((await getAmi({ nameRegex: '^al2023-ami-2023.*x86_64$', mostRecent: true })).id).toBe(await image(harness));
    await expect(getAmi({})).rejects.toThrow(/images match/);
    await expect(getAmi({ nameRegex: '^nothing$' })).rejects.toThrow(/no image matches/);
    await expect(getAmi({ nameRegex: '^(.*)*(.*)*!$' })).rejects.toThrow(/too slow/);
    await expect(getAmi({ owners: null, mostRecent: true })).rejects.toThrow(/needs owners/);
  });
});

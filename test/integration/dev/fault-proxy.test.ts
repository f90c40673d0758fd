import { CloudWatch } from '@aws-sdk/client-cloudwatch';
import { EC2, paginateDescribeVpcs } from '@aws-sdk/client-ec2';
import { IAM, paginateListRoles } from '@aws-sdk/client-iam';
import { Lambda } from '@aws-sdk/client-lambda';
import { paginateListBuckets, paginateListObjectsV2, S3 } from '@aws-sdk/client-s3';
import { SNS } from '@aws-sdk/client-sns';
import { paginateListQueues, SQS } from '@aws-sdk/client-sqs';
import { AwsSmithyRpcV2CborProtocol } from '@aws-sdk/core/protocols';
import { beforeEach, describe, expect, test } from 'vitest';
import { useCloud, useFaultProxy } from '../../support/cloud.ts';

const cloud = await useCloud();
const proxy = await useFaultProxy(cloud);
const config = { ...proxy.config, maxAttempts: 1 };
const ec2 = new EC2(config);
const iam = new IAM(config);
const s3 = new S3(config);
const sqs = new SQS(config);
const lambda = new Lambda(config);
const cborClient = new CloudWatch({ ...config, protocol: AwsSmithyRpcV2CborProtocol });

beforeEach(() => {
  proxy.reset();
  proxy.realism = true;
});

const named = (name) => ({ name });
const filter = (Name, ...Values) => ({ Filters: [{ Name, Values }] });
const vpcsWith = async (cidr, client = ec2) => (await client.describeVpcs(filter('cidr', cidr))).Vpcs;
const createVpc = async (CidrBlock = '10.0.0.0/16') => (await ec2.createVpc({ CidrBlock })).Vpc.VpcId;
const createSubnet = async (VpcId) => (await ec2.createSubnet({ VpcId, CidrBlock: '10.0.1.0/24' })).Subnet.SubnetId;
const createGroup = async (VpcId, GroupName) =>
  (await ec2.createSecurityGroup({ VpcId, GroupName, Description: 'test' })).GroupId;
const instance = { ImageId: 'ami-12345678', MinCount: 1, MaxCount: 1 };
const statement = { Effect: 'Allow', Principal: { AWS: ['111122223333'] }, Action: ['sts:AssumeRole'] };
const policy = JSON.stringify({ Version: '2012-10-17', Statement: [statement] });
const createRole = (RoleName) => iam.createRole({ RoleName, AssumeRolePolicyDocument: policy });

async function pageSizes(paginator, list) {
  const sizes = [];
  for await (const page of paginator) sizes.push(page[list]?.length ?? 0);
  return sizes;
}

test('logs the service and action of each call, and whether it writes', async () => {
  await s3.createBucket({ Bucket: 'logged' });
  await s3.putBucketVersioning({ Bucket: 'logged', VersioningConfiguration: { Status: 'Enabled' } });
  await s3.putObject({ Bucket: 'logged', Key: 'a b/c', Body: 'hello' });
  expect((await s3.headObject({ Bucket: 'logged', Key: 'a b/c' })).ContentLength).toBe(5);
  await s3.listObjectsV2({ Bucket: 'logged' });
  await sqs.listQueues();
  await lambda.listFunctions();
  await createVpc();
  expect(proxy.calls.map((call) => `${call.service}:${call.action} ${call.write}`)).toEqual([
    's3:CreateBucket true',
    's3:PutBucketVersioning true',
    's3:PutObject true',
    's3:HeadObject false',
    's3:ListObjectsV2 false',
    'sqs:ListQueues false',
    'lambda:ListFunctions false',
    'ec2:CreateVpc true',
  ]);
});

test.each([
  ['DescribeVpcs', () => ec2.describeVpcs(), ['RequestLimitExceeded', 'UnauthorizedOperation', 'InternalError']],
  ['ListRoles', () => iam.listRoles(), ['Throttling', 'AccessDenied', 'InternalFailure']],
  ['ListBuckets', () => s3.listBuckets(), ['SlowDown', 'AccessDenied', 'InternalError']],
  ['ListQueues', () => sqs.listQueues(), ['ThrottlingException', 'AccessDeniedException', 'InternalFailure']],
  [
    'DescribeAlarms',
    () => cborClient.describeAlarms(),
    ['ThrottlingException', 'AccessDeniedException', 'InternalFailure'],
  ],
  [
    'ListFunctions',
    () => lambda.listFunctions(),
    ['TooManyRequestsException', 'AccessDeniedException', 'ServiceException'],
  ],
])('the SDK understands the errors of %s', async (match, call, codes) => {
  for (const [index, kind] of ['throttle', 'forbidden', 'server-error'].entries()) {
    proxy.arm({ kind, match });
    await expect(call()).rejects.toMatchObject(named(codes[index]));
  }
});

test('a lost response has taken effect, so the retries of the SDK double a VPC', async () => {
  const fault = proxy.arm({ kind: 'lost-response', match: 'ec2:CreateVpc' });
  await new EC2(proxy.config).createVpc({ CidrBlock: '10.1.0.0/16' });
  expect(fault.hits).toBe(1);
  expect(await vpcsWith('10.1.0.0/16')).toHaveLength(2);
});

test('a seed decides which calls fail', async () => {
  const outcomes = async (seed) => {
    proxy.reset();
    proxy.arm({ kind: 'throttle', probability: 0.5, seed });
    for (let count = 0; count < 16; count++) await sqs.listQueues().catch(() => undefined);
    return proxy.calls.map((call) => call.status);
  };
  const first = await outcomes(1);
  expect(new Set(first)).toEqual(new Set([200, 400]));
  expect(await outcomes(1)).toEqual(first);
  expect(await outcomes(2)).not.toEqual(first);
});

test.each([
  ['before', '10.2.0.0/16', 0],
  ['after', '10.3.0.0/16', 1],
])('a call can be held %s it takes effect', async (moment, cidr, whileHeld) => {
  const hold = proxy.hold('CreateVpc', moment);
  const creation = createVpc(cidr);
  expect((await hold.reached).params.CidrBlock).toBe(cidr);
  expect(await vpcsWith(cidr)).toHaveLength(whileHeld);
  hold.release();
  await creation;
  expect(await vpcsWith(cidr)).toHaveLength(1);
});

describe('an invisible resource', () => {
  test('is missed by lists, reads and dependent calls, for as many calls as asked', async () => {
    proxy.arm({ kind: 'invisible', calls: 3 });
    const id = await createVpc('10.0.0.0/20');
    expect(await vpcsWith('10.0.0.0/20')).toEqual([]);
    await expect(ec2.describeVpcs({ VpcIds: [id] })).rejects.toMatchObject(named('InvalidVpcID.NotFound'));
    await expect(createSubnet(id)).rejects.toMatchObject(named('InvalidVpcID.NotFound'));
    expect(await vpcsWith('10.0.0.0/20')).toHaveLength(1);
  });

  test('can also have lost its response', async () => {
    proxy.arm({ kind: 'invisible' });
    proxy.arm({ kind: 'lost-response' });
    await expect(createVpc('10.4.0.0/16')).rejects.toThrow(/socket hang up/);
    expect(await vpcsWith('10.4.0.0/16')).toEqual([]);
    proxy.reveal();
    expect(await vpcsWith('10.4.0.0/16')).toHaveLength(1);
  });

  test('keeps its name taken, and is unknown to other services', async () => {
    proxy.arm({ kind: 'invisible', times: 2 });
    const { Role } = await createRole('young');
    await s3.createBucket({ Bucket: 'fresh' });
    await expect(iam.getRole({ RoleName: 'young' })).rejects.toMatchObject(named('NoSuchEntityException'));
    await expect(createRole('young')).rejects.toMatchObject(named('EntityAlreadyExistsException'));
    await expect(lambda.createFunction({ FunctionName: 'f', Role: Role.Arn, Code: {} })).rejects.toThrow(/be assumed/);
    await expect(s3.headBucket({ Bucket: 'fresh' })).rejects.toMatchObject(named('NotFound'));
  });
});

test.each([
  ['Vpcs', createVpc, () => paginateDescribeVpcs({ client: ec2 }, {})],
  ['Roles', createRole, () => paginateListRoles({ client: iam }, {})],
  ['Buckets', (Bucket) => s3.createBucket({ Bucket }), () => paginateListBuckets({ client: s3 }, {})],
  ['QueueUrls', (QueueName) => sqs.createQueue({ QueueName }), () => paginateListQueues({ client: sqs }, {})],
])('%s come in short and empty pages', async (list, create, paginate) => {
  for (const name of ['one', 'two']) await create(list === 'Vpcs' ? undefined : name);
  const [total] = await pageSizes(paginate(), list);
  expect(total).toBeGreaterThan(1);
  proxy.arm({ kind: 'short-pages' });
  expect(await pageSizes(paginate(), list)).toEqual(Array(total).fill(1));
  proxy.arm({ kind: 'empty-page' });
  expect(await pageSizes(paginate(), list)).toEqual([0, total]);
});

test('objects and their versions come in short pages', async () => {
  const Bucket = 'paged';
  await s3.createBucket({ Bucket });
  for (const Key of ['a', 'b', 'c']) await s3.putObject({ Bucket, Key, Body: Key });
  proxy.arm({ kind: 'short-pages', size: 2, times: 2 });
  expect(await pageSizes(paginateListObjectsV2({ client: s3 }, { Bucket }), 'Contents')).toEqual([2, 1]);
  const first = await s3.listObjectVersions({ Bucket });
  expect(first).toMatchObject({ IsTruncated: true, Versions: [{ Key: 'a' }, { Key: 'b' }] });
  const second = await s3.listObjectVersions({ Bucket, KeyMarker: first.NextKeyMarker });
  expect(second).toMatchObject({ IsTruncated: false, Versions: [{ Key: 'c' }] });
});

describe('realism', () => {
  test('refuses more than 200 filter values, unless it is off', async () => {
    const describeMany = (length) =>
      ec2.describeVpcs(filter('vpc-id', ...Array.from({ length }, (_, n) => `vpc-${n}`)));
    expect((await describeMany(200)).Vpcs).toEqual([]);
    await expect(describeMany(201)).rejects.toMatchObject(named('FilterLimitExceeded'));
    proxy.realism = false;
    expect((await describeMany(201)).Vpcs).toEqual([]);
  });

  test('replays a client token', async () => {
    const request = { ...instance, ClientToken: 'once' };
    const launch = async (changes = {}) => (await ec2.runInstances({ ...request, ...changes })).Instances[0].InstanceId;
    const id = await launch();
    expect(await launch()).toBe(id);
    const { Reservations } = await ec2.describeInstances(filter('client-token', 'once'));
    expect(Reservations.map(({ Instances }) => Instances[0].InstanceId)).toEqual([id]);
    await expect(launch({ InstanceType: 't3.large' })).rejects.toMatchObject(named('IdempotentParameterMismatch'));
    await ec2.terminateInstances({ InstanceIds: [id] });
    await expect(launch()).rejects.toMatchObject(named('IdempotentInstanceTerminated'));
  });

  test('lets a network be taken apart only in the right order', async () => {
    const VpcId = await createVpc();
    const SubnetId = await createSubnet(VpcId);
    await ec2.modifySubnetAttribute({ SubnetId, MapPublicIpOnLaunch: { Value: true } });
    const { InternetGatewayId } = (await ec2.createInternetGateway()).InternetGateway;
    await ec2.attachInternetGateway({ VpcId, InternetGatewayId });
    const [used, referenced] = [await createGroup(VpcId, 'used'), await createGroup(VpcId, 'referenced')];
    const IpPermissions = [{ IpProtocol: '-1', UserIdGroupPairs: [{ GroupId: referenced }] }];
    await ec2.authorizeSecurityGroupIngress({ GroupId: used, IpPermissions });
    const { Instances } = await ec2.runInstances({ ...instance, SubnetId, SecurityGroupIds: [used] });
    const teardown = [
      () => ec2.deleteSubnet({ SubnetId }),
      () => ec2.detachInternetGateway({ VpcId, InternetGatewayId }),
      () => ec2.deleteSecurityGroup({ GroupId: used }),
      () => ec2.deleteSecurityGroup({ GroupId: referenced }),
      () => ec2.deleteVpc({ VpcId }),
    ];
    for (const step of teardown) await expect(step()).rejects.toMatchObject(named('DependencyViolation'));
    await ec2.terminateInstances({ InstanceIds: [Instances[0].InstanceId] });
    for (const step of teardown) await step();
    expect((await ec2.describeVpcs(filter('vpc-id', VpcId))).Vpcs).toEqual([]);
  });

  test('keeps an attached policy', async () => {
    await createRole('holder');
    const PolicyDocument = '{"Version":"2012-10-17","Statement":[{"Effect":"Allow","Action":"s3:*","Resource":"*"}]}';
    const PolicyArn = (await iam.createPolicy({ PolicyName: 'held', PolicyDocument })).Policy.Arn;
    await iam.attachRolePolicy({ RoleName: 'holder', PolicyArn });
    await expect(iam.deletePolicy({ PolicyArn })).rejects.toMatchObject(named('DeleteConflictException'));
    await iam.detachRolePolicy({ RoleName: 'holder', PolicyArn });
    await iam.deletePolicy({ PolicyArn });
  });

  test('gives policies back in other words', async () => {
    const sns = new SNS(config);
    await createRole('reworded');
    await s3.createBucket({ Bucket: 'reworded' });
    await s3.putBucketPolicy({ Bucket: 'reworded', Policy: policy });
    const { QueueUrl } = await sqs.createQueue({ QueueName: 'reworded', Attributes: { Policy: policy } });
    const { TopicArn } = await sns.createTopic({ Name: 'reworded', Attributes: { Policy: policy } });
    const texts = [
      decodeURIComponent((await iam.getRole({ RoleName: 'reworded' })).Role.AssumeRolePolicyDocument),
      (await s3.getBucketPolicy({ Bucket: 'reworded' })).Policy,
      (await sqs.getQueueAttributes({ QueueUrl, AttributeNames: ['All'] })).Attributes.Policy,
      (await sns.getTopicAttributes({ TopicArn })).Attributes.Policy,
    ];
    const Principal = { AWS: 'arn:aws:iam::111122223333:root' };
    for (const text of texts) {
      expect(JSON.parse(text).Statement).toEqual([{ Sid: '', Effect: 'Allow', Principal, Action: 'sts:AssumeRole' }]);
    }
  });
});

import { EC2 } from '@aws-sdk/client-ec2';
import { S3 } from '@aws-sdk/client-s3';

/** What the cloud holds, seen past the controller. */
export function cloudOf(config: object, region = 'us-east-1') {
  const ec2 = new EC2({ ...config, region });
  const s3 = new S3({ ...config, region, forcePathStyle: true });
  const ownedBy = (stack: string) => ({
    Filters: [{ Name: 'tag:plumbline:stack', Values: [stack.includes('/') ? stack : `default/${stack}`] }],
  });
  return {
    ec2,
    s3,
    vpcs: async (stack: string) => (await ec2.describeVpcs(ownedBy(stack))).Vpcs ?? [],
    buckets: async (prefix: string) =>
      ((await s3.listBuckets()).Buckets ?? []).map(({ Name }) => Name ?? '').filter((name) => name.startsWith(prefix)),
    tags: async (id: string) => {
      const { Tags = [] } = await ec2.describeTags({ Filters: [{ Name: 'resource-id', Values: [id] }] });
      return Object.fromEntries(Tags.map(({ Key, Value }) => [Key, Value]));
    },
    /** The ids of every live EC2 resource that carries the Stack's tags. */
    async network(stack: string) {
      const filter = ownedBy(stack);
      const instances = ((await ec2.describeInstances(filter)).Reservations ?? []).flatMap(
        ({ Instances = [] }) => Instances,
      );
      return [
        ...((await ec2.describeVpcs(filter)).Vpcs ?? []).map(({ VpcId }) => VpcId),
        ...((await ec2.describeSubnets(filter)).Subnets ?? []).map(({ SubnetId }) => SubnetId),
        ...((await ec2.describeInternetGateways(filter)).InternetGateways ?? []).map(
          ({ InternetGatewayId }) => InternetGatewayId,
        ),
        ...((await ec2.describeRouteTables(filter)).RouteTables ?? []).map(({ RouteTableId }) => RouteTableId),
        ...((await ec2.describeSecurityGroups(filter)).SecurityGroups ?? []).map(({ GroupId }) => GroupId),
        ...instances.filter(({ State }) => State?.Name !== 'terminated').map(({ InstanceId }) => InstanceId),
      ].sort() as string[];
    },
  };
}

export const vpc = (properties: object = {}, options?: object) => ({
  type: 'aws:ec2:Vpc',
  properties: { cidrBlock: '10.0.0.0/16', ...properties },
  options,
});

export const subnet = (properties: object = {}, options?: object) => ({
  type: 'aws:ec2:Subnet',
  properties: { vpcId: '${vpc.id}', cidrBlock: '10.0.1.0/24', ...properties },
  options,
});

export const bucket = (bucketPrefix: string, properties: object = {}, options?: object) => ({
  type: 'aws:s3:Bucket',
  properties: { bucketPrefix, ...properties },
  options,
});

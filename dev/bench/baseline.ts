// Plain SDK scripts that make only the calls that the result needs, each as early as it can go.
import { randomUUID } from 'node:crypto';
import { EC2, type IpPermission } from '@aws-sdk/client-ec2';
import { S3 } from '@aws-sdk/client-s3';
import { eventually } from '../eventually.ts';
import { clientConfig } from '../moto.ts';

const tcp = (port: number, CidrIp: string): IpPermission => ({
  IpProtocol: 'tcp',
  FromPort: port,
  ToPort: port,
  IpRanges: [{ CidrIp }],
});

interface Network {
  VpcId?: string;
  SubnetId?: string;
  GroupId: string;
}

export class Baseline {
  private readonly ec2: EC2;
  private readonly s3: S3;

  constructor(endpoint: string) {
    const config = { ...clientConfig(endpoint), requestHandler: { httpAgent: { maxSockets: Infinity } } };
    this.ec2 = new EC2(config);
    this.s3 = new S3(config);
  }

  async createNetwork(): Promise<Network> {
    const { ec2 } = this;
    const gateway = ec2.createInternetGateway().then((made) => made.InternetGateway?.InternetGatewayId);
    const Tags = [
      { Key: 'Name', Value: 'web' },
      { Key: 'Team', Value: 'storefront' },
    ];
    const vpc = await ec2.createVpc({ CidrBlock: '10.0.0.0/16', TagSpecifications: [{ ResourceType: 'vpc', Tags }] });
    const VpcId = vpc.Vpc?.VpcId;
    const attached = gateway.then((InternetGatewayId) => ec2.attachInternetGateway({ InternetGatewayId, VpcId }));
    const table = ec2.createRouteTable({ VpcId }).then((made) => made.RouteTable?.RouteTableId);
    const subnet = ec2
      .createSubnet({ VpcId, CidrBlock: '10.0.1.0/24', AvailabilityZone: 'us-east-1a' })
      .then((made) => made.Subnet?.SubnetId);
    const group = ec2
      .createSecurityGroup({ VpcId, GroupName: 'firewall', Description: 'SSH from the office, HTTP from anywhere' })
      .then((made) => made.GroupId ?? '');
    const IpPermissions = [tcp(22, '203.0.113.0/24'), tcp(80, '0.0.0.0/0')];
    await Promise.all([
      ec2.modifyVpcAttribute({ VpcId, EnableDnsHostnames: { Value: true } }),
      subnet.then((SubnetId) => ec2.modifySubnetAttribute({ SubnetId, MapPublicIpOnLaunch: { Value: true } })),
      group.then((GroupId) => ec2.authorizeSecurityGroupIngress({ GroupId, IpPermissions })),
      Promise.all([table, subnet]).then(([RouteTableId, SubnetId]) =>
        ec2.associateRouteTable({ RouteTableId, SubnetId }),
      ),
      Promise.all([table, gateway, attached]).then(([RouteTableId, GatewayId]) =>
        ec2.createRoute({ RouteTableId, GatewayId, DestinationCidrBlock: '0.0.0.0/0' }),
      ),
    ]);
    return { VpcId, SubnetId: await subnet, GroupId: await group };
  }

  /** One list of each kind, and the two attributes of a VPC that no list gives. */
  async checkNetworks(networks: Network[]): Promise<void> {
    const { ec2 } = this;
    const ids = networks.map(({ VpcId = '' }) => VpcId);
    const Filters = [{ Name: 'vpc-id', Values: ids }];
    await Promise.all([
      ec2.describeVpcs({ Filters }),
      ec2.describeSubnets({ Filters }),
      ec2.describeRouteTables({ Filters }),
      ec2.describeSecurityGroups({ Filters }),
      ec2.describeInternetGateways({ Filters: [{ Name: 'attachment.vpc-id', Values: ids }] }),
      ...ids.map((VpcId) => ec2.describeVpcAttribute({ VpcId, Attribute: 'enableDnsSupport' })),
      ...ids.map((VpcId) => ec2.describeVpcAttribute({ VpcId, Attribute: 'enableDnsHostnames' })),
    ]);
  }

  async createWeb(): Promise<void> {
    await Promise.all([this.createServer(), this.createBucket()]);
  }

  private async createServer(): Promise<void> {
    const { ec2 } = this;
    const [{ SubnetId, GroupId }, { Images = [] }] = await Promise.all([
      this.createNetwork(),
      ec2.describeImages({ Owners: ['amazon'], Filters: [{ Name: 'name', Values: ['al2023-ami-2023.*-x86_64'] }] }),
    ]);
    const { Instances = [] } = await ec2.runInstances({
      ImageId: Images[0]?.ImageId,
      InstanceType: 't3.micro',
      MinCount: 1,
      MaxCount: 1,
      SubnetId,
      SecurityGroupIds: [GroupId],
      UserData: btoa('#!/bin/sh\ndnf install -y nginx\n'),
    });
    await eventually(async () => {
      const { Reservations } = await ec2.describeInstances({ InstanceIds: [Instances[0]?.InstanceId ?? ''] });
      return Reservations?.[0]?.Instances?.[0]?.State?.Name === 'running';
    });
  }

  private async createBucket(): Promise<void> {
    const Bucket = `web-assets-${randomUUID()}`;
    await this.s3.createBucket({ Bucket });
    await this.s3.putBucketVersioning({ Bucket, VersioningConfiguration: { Status: 'Enabled' } });
  }
}

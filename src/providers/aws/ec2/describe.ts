// The Describe calls that more than one type or function makes. Sharing them shares their batches.
import {
  DescribeInstancesCommand,
  DescribeRouteTablesCommand,
  DescribeSecurityGroupsCommand,
  DescribeSubnetsCommand,
  DescribeVolumesCommand,
  DescribeVpcsCommand,
} from '@aws-sdk/client-ec2';
import { describer, ec2 } from './api.ts';

export const vpcs = describer({
  page: (context, request) => ec2(context, new DescribeVpcsCommand(request)),
  items: (page) => page.Vpcs,
  idFilter: 'vpc-id',
  idOf: (vpc) => vpc.VpcId,
});

export const subnets = describer({
  page: (context, request) => ec2(context, new DescribeSubnetsCommand(request)),
  items: (page) => page.Subnets,
  idFilter: 'subnet-id',
  idOf: (subnet) => subnet.SubnetId,
});

export const routeTables = describer({
  page: (context, request) => ec2(context, new DescribeRouteTablesCommand(request)),
  items: (page) => page.RouteTables,
  idFilter: 'route-table-id',
  idOf: (table) => table.RouteTableId,
});

export const securityGroups = describer({
  page: (context, request) => ec2(context, new DescribeSecurityGroupsCommand(request)),
  items: (page) => page.SecurityGroups,
  idFilter: 'group-id',
  idOf: (group) => group.GroupId,
});

export const instances = describer({
  page: (context, request) => ec2(context, new DescribeInstancesCommand(request)),
  items: (page) => page.Reservations?.flatMap((reservation) => reservation.Instances ?? []),
  idFilter: 'instance-id',
  idOf: (instance) => instance.InstanceId,
  alive: ({ State }) => State?.Name !== 'shutting-down' && State?.Name !== 'terminated',
});

export const volumes = describer({
  page: (context, request) => ec2(context, new DescribeVolumesCommand(request)),
  items: (page) => page.Volumes,
  idFilter: 'volume-id',
  idOf: (volume) => volume.VolumeId,
  alive: ({ State }) => State !== 'deleting' && State !== 'deleted',
});

// The Describe calls that more than one type or function makes. Sharing them shares their batches.
import { DescribeVpcsCommand } from '@aws-sdk/client-ec2';
import { describer, ec2 } from './api.ts';

export const vpcs = describer({
  page: (context, request) => ec2(context, new DescribeVpcsCommand(request)),
  items: (page) => page.Vpcs,
  idFilter: 'vpc-id',
  idOf: (vpc) => vpc.VpcId,
});

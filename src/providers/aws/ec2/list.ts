import type { Listing } from '../listing.ts';

export const ec2Types: Listing = {
  resources: {
    'aws:ec2:Eip': () => import('./eip.ts'),
    'aws:ec2:Instance': () => import('./instance.ts'),
    'aws:ec2:InternetGateway': () => import('./internet-gateway.ts'),
    'aws:ec2:KeyPair': () => import('./key-pair.ts'),
    'aws:ec2:LaunchTemplate': () => import('./launch-template.ts'),
    'aws:ec2:NatGateway': () => import('./nat-gateway.ts'),
    'aws:ec2:Route': () => import('./route.ts'),
    'aws:ec2:RouteTable': () => import('./route-table.ts'),
    'aws:ec2:RouteTableAssociation': () => import('./route-table-association.ts'),
    'aws:ec2:SecurityGroup': () => import('./security-group.ts'),
    'aws:ec2:SecurityGroupRule': () => import('./security-group-rule.ts'),
    'aws:ec2:Subnet': () => import('./subnet.ts'),
    'aws:ec2:VolumeAttachment': () => import('./volume-attachment.ts'),
    'aws:ec2:Vpc': () => import('./vpc.ts'),
    'aws:ec2:VpcEndpoint': () => import('./vpc-endpoint.ts'),
  },
  functions: {
    'aws:ec2:getAmi': () => import('./get-ami.ts'),
    'aws:ec2:getSubnets': () => import('./get-subnets.ts'),
    'aws:ec2:getVpc': () => import('./get-vpc.ts'),
  },
  aliases: { 'aws:index:getAmi': 'aws:ec2:getAmi' },
};

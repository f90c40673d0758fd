import type { Listing } from '../listing.ts';

export const vpcTypes: Listing = {
  resources: {
    'aws:vpc:SecurityGroupEgressRule': () => import('./security-group-egress-rule.ts'),
    'aws:vpc:SecurityGroupIngressRule': () => import('./security-group-ingress-rule.ts'),
  },
};

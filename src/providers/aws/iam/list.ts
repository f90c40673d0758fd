import type { Listing } from '../listing.ts';

export const iamTypes: Listing = {
  resources: {
    'aws:iam:InstanceProfile': () => import('./instance-profile.ts'),
    'aws:iam:Policy': () => import('./policy.ts'),
    'aws:iam:Role': () => import('./role.ts'),
    'aws:iam:RolePolicy': () => import('./role-policy.ts'),
    'aws:iam:RolePolicyAttachment': () => import('./role-policy-attachment.ts'),
  },
  functions: { 'aws:iam:getPolicyDocument': () => import('./get-policy-document.ts') },
};

import type { Listing } from '../listing.ts';

export const ec2Types: Listing = {
  resources: {
    'aws:ec2:Vpc': () => import('./vpc.ts'),
  },
};

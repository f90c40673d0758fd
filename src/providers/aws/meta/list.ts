import type { Listing } from '../listing.ts';

export const metaTypes: Listing = {
  resources: {},
  functions: {
    'aws:index:getAvailabilityZones': () => import('./get-availability-zones.ts'),
    'aws:index:getCallerIdentity': () => import('./get-caller-identity.ts'),
    'aws:index:getPartition': () => import('./get-partition.ts'),
    'aws:index:getRegion': () => import('./get-region.ts'),
  },
};

import type { Listing } from '../listing.ts';

export const ebsTypes: Listing = {
  resources: {
    'aws:ebs:Volume': () => import('./volume.ts'),
  },
};

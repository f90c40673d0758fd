import type { Listing } from '../listing.ts';

export const autoscalingTypes: Listing = {
  resources: {
    'aws:autoscaling:Group': () => import('./group.ts'),
  },
};

import type { Listing } from '../listing.ts';

export const sqsTypes: Listing = {
  resources: {
    'aws:sqs:Queue': () => import('./queue.ts'),
  },
};

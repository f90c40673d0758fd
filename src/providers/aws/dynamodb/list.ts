import type { Listing } from '../listing.ts';

export const dynamodbTypes: Listing = {
  resources: {
    'aws:dynamodb:Table': () => import('./table.ts'),
  },
};

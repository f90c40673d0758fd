import type { Listing } from '../listing.ts';

export const lambdaTypes: Listing = {
  resources: {
    'aws:lambda:Function': () => import('./function.ts'),
    'aws:lambda:Permission': () => import('./permission.ts'),
  },
};

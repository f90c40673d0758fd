import type { Listing } from '../listing.ts';

export const lambdaTypes: Listing = {
  resources: {},
};

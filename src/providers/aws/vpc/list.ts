import type { Listing } from '../listing.ts';

export const vpcTypes: Listing = {
  resources: {},
};

import type { Listing } from '../listing.ts';

export const lbTypes: Listing = {
  resources: {},
};

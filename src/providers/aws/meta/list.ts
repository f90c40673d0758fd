import type { Listing } from '../listing.ts';

export const metaTypes: Listing = {
  resources: {},
};

import type { Listing } from '../listing.ts';

export const rdsTypes: Listing = {
  resources: {},
};

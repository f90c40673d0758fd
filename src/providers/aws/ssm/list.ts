import type { Listing } from '../listing.ts';

export const ssmTypes: Listing = {
  resources: {},
};

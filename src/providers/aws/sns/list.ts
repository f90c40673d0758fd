import type { Listing } from '../listing.ts';

export const snsTypes: Listing = {
  resources: {},
};

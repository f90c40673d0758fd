import type { Listing } from '../listing.ts';

export const iamTypes: Listing = {
  resources: {},
};

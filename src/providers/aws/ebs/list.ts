import type { Listing } from '../listing.ts';

export const ebsTypes: Listing = {
  resources: {},
};

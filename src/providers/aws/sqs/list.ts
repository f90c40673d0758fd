import type { Listing } from '../listing.ts';

export const sqsTypes: Listing = {
  resources: {},
};

import type { Listing } from '../listing.ts';

export const cloudwatchTypes: Listing = {
  resources: {},
};

import type { Listing } from '../listing.ts';

export const s3Types: Listing = {
  resources: {},
};

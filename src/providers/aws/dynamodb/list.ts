import type { Listing } from '../listing.ts';

export const dynamodbTypes: Listing = {
  resources: {},
};

import type { Listing } from '../listing.ts';

export const secretsmanagerTypes: Listing = {
  resources: {},
};

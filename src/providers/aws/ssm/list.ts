import type { Listing } from '../listing.ts';

export const ssmTypes: Listing = {
  resources: { 'aws:ssm:Parameter': () => import('./parameter.ts') },
  functions: { 'aws:ssm:getParameter': () => import('./get-parameter.ts') },
};

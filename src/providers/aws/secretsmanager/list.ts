import type { Listing } from '../listing.ts';

export const secretsmanagerTypes: Listing = {
  resources: {
    'aws:secretsmanager:Secret': () => import('./secret.ts'),
    'aws:secretsmanager:SecretVersion': () => import('./secret-version.ts'),
  },
};

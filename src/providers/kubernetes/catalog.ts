import type { Catalog } from '../contract.ts';
import { kindOfToken } from './kinds.ts';
import { objectType } from './object-type.ts';
import type { Cluster } from './cluster.ts';

/** Has a type for every well-formed token. Only an apply tells whether the cluster has the kind. */
export const kubernetesCatalog: Catalog<Cluster> = {
  resourceTokens: [],
  functionTokens: [],
  resourceType(token) {
    const kind = kindOfToken(token);
    return Promise.resolve(kind && objectType(kind));
  },
  functionType: () => Promise.resolve(undefined),
};

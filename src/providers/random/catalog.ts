import type { Catalog } from '../contract.ts';
import { randomId, randomInteger, randomUuid } from './identifiers.ts';
import { randomPet } from './pet.ts';
import { randomPassword, randomString } from './text.ts';

const types = [randomId, randomInteger, randomPassword, randomPet, randomString, randomUuid];

export const randomCatalog: Catalog = {
  resourceTokens: types.map(({ token }) => token),
  functionTokens: [],
  resourceType: (token) => Promise.resolve(types.find((type) => type.token === token)),
  functionType: () => Promise.resolve(undefined),
};

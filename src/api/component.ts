import * as z from 'zod';
import { ATOMIC, block, namespaceList, statusFields, type Stored } from './common.ts';

export const componentSpec = z
  .strictObject({
    type: z.string().describe('The type that Stacks use it by, such as acme:web:StaticPage.'),
    version: z.string().describe('A semantic version, such as 1.0.0. A Stack takes the highest in its range.'),
    description: z.string().optional().describe('What it is for, as `plumb explain` shows it.'),
    inputs: block('The properties of an instance, by name: type, default, description, enum, secret.').optional(),
    variables: block('Named expressions.').optional(),
    resources: block('The resources of each instance, as in a Stack.', ATOMIC).optional(),
    outputs: block('What an instance offers to expressions.').optional(),
    program: z
      .string()
      .optional()
      .describe('TypeScript bundled by `plumb component build`, in place of variables, resources and outputs.'),
    allowedNamespaces: namespaceList
      .optional()
      .describe('For a Component in the controller\'s namespace: the others that may use it; "*" for all.'),
  })
  .describe('A typed, versioned, reusable group of resources.');

export const componentStatus = z.object({
  ...statusFields,
  stacks: z.int().optional().describe('How many Stacks use this version.'),
});

export type Component = Stored<typeof componentSpec, typeof componentStatus>;

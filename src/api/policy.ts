import * as z from 'zod';
import { statusFields, type Stored } from './common.ts';

const labelSelector = z.strictObject({
  matchLabels: z.record(z.string(), z.string()).optional(),
  matchExpressions: z
    .array(
      z.strictObject({
        key: z.string(),
        operator: z.enum(['In', 'NotIn', 'Exists', 'DoesNotExist']),
        values: z.array(z.string()).optional(),
      }),
    )
    .optional(),
});

const rule = z.strictObject({
  name: z.string(),
  types: z.array(z.string()).optional().describe('The resource types that it judges; * is a wildcard. All if absent.'),
  assert: z
    .string()
    .describe('A CEL condition over `resource` (type, path, properties, action), or over the whole `stack`.'),
  message: z.string().optional().describe('What to tell whoever breaks the rule.'),
  enforcement: z
    .enum(['Mandatory', 'Advisory'])
    .default('Mandatory')
    .describe('A mandatory rule stops the plan before its first step. An advisory one is reported.'),
});

export const policySpec = z
  .strictObject({
    rules: z.array(rule).describe('Each sees the expanded plan, inside Components too. An error fails closed.'),
    namespaceSelector: labelSelector.optional().describe('The namespaces whose Stacks it binds. All if absent.'),
  })
  .describe('Rules that the plans of Stacks must keep.');

export const policyStatus = z.object(statusFields);

export type Policy = Stored<typeof policySpec, typeof policyStatus>;

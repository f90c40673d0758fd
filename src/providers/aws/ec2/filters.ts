// What the lookup functions share.
import type { Filter } from '@aws-sdk/client-ec2';
import { p, type Infer } from '../../schema.ts';
import { exactly } from './api.ts';

const filter = {
  name: p.string({ description: "A filter of EC2's Describe call.", required: true }),
  values: p.array(p.string(), {
    description: 'Values, of which one must match. `*` and `?` are wildcards.',
    required: true,
    validate: (values) => (values.length === 0 ? 'needs at least one value' : undefined),
  }),
};

export const FILTERS = p.array(p.object(filter), { description: 'Conditions that must all hold.' });
export const TAG_FILTER = p.map(p.string(), { description: 'Tags that must all be there.' });

export function toFilters(inputs: { filters?: Infer<typeof filter>[]; tags?: Record<string, string> }): Filter[] {
  return [
    ...(inputs.filters ?? []).map(({ name, values }) => ({ Name: name, Values: values })),
    ...Object.entries(inputs.tags ?? {}).map(([key, value]) => exactly(`tag:${key}`, value)),
  ];
}

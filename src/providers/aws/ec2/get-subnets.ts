import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';
import { subnets } from './describe.ts';
import { FILTERS, TAG_FILTER, toFilters } from './filters.ts';

export default defineFunction({
  token: 'aws:ec2:getSubnets',
  description: 'Lists subnets.',
  inputs: { filters: FILTERS, tags: TAG_FILTER },
  outputs: { ids: p.array(p.string(), { description: 'Their ids, sorted.' }) },
  actions: ['ec2:DescribeSubnets'],

  async invoke(context, inputs) {
    const found = await subnets.list(context, toFilters(inputs));
    return { ids: found.map(({ SubnetId }) => SubnetId).sort() };
  },
});

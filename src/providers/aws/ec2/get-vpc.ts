import { ProviderError } from '../../errors.ts';
import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';
import { fromTagList } from '../tags.ts';
import { exactly } from './api.ts';
import { vpcs } from './describe.ts';
import { FILTERS, TAG_FILTER, toFilters } from './filters.ts';
import { OWNED_OUTPUTS, ownedBy } from './outputs.ts';

const facts = {
  id: p.string({ description: 'The id of the VPC.' }),
  cidrBlock: p.string({ description: 'Its primary IPv4 range.' }),
  default: p.boolean({ description: "Whether it is the region's default VPC." }),
  dhcpOptionsId: p.string({ description: 'The id of its DHCP options.' }),
  state: p.string({ description: '`pending` or `available`.' }),
};
const FILTER_NAMES = {
  id: 'vpc-id',
  cidrBlock: 'cidr',
  default: 'is-default',
  dhcpOptionsId: 'dhcp-options-id',
  state: 'state',
};

export default defineFunction({
  token: 'aws:ec2:getVpc',
  description: 'Finds one VPC.',
  inputs: { ...facts, tags: TAG_FILTER, filters: FILTERS },
  outputs: {
    ...facts,
    ...OWNED_OUTPUTS,
    instanceTenancy: p.string({ description: '`default` or `dedicated`.' }),
    tags: p.map(p.string(), { description: 'Its tags.' }),
  },
  actions: ['ec2:DescribeVpcs'],

  async invoke(context, inputs) {
    const given = Object.entries(FILTER_NAMES).flatMap(([name, filter]) => {
      const value = inputs[name as keyof typeof facts];
      return value === undefined ? [] : [exactly(filter, String(value))];
    });
    const [vpc, ...others] = await vpcs.list(context, [...given, ...toFilters(inputs)]);
    if (!vpc) throw new ProviderError('terminal', 'no VPC matches; check the arguments');
    if (others.length > 0) throw new ProviderError('terminal', `${others.length + 1} VPCs match; narrow the arguments`);
    return {
      ...ownedBy(context, `vpc/${vpc.VpcId}`, vpc.OwnerId),
      id: vpc.VpcId,
      cidrBlock: vpc.CidrBlock,
      default: vpc.IsDefault,
      dhcpOptionsId: vpc.DhcpOptionsId,
      state: vpc.State,
      instanceTenancy: vpc.InstanceTenancy,
      tags: fromTagList(vpc.Tags),
    };
  },
});

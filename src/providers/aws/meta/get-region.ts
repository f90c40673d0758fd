import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';

export default defineFunction({
  token: 'aws:index:getRegion',
  description: "Tells the Provider's region.",
  inputs: {},
  outputs: {
    region: p.string({ description: 'Such as `us-east-1`.' }),
    name: p.string({ description: 'The same as `region`.' }),
    id: p.string({ description: 'The same as `region`.' }),
    endpoint: p.string({ description: "The host name of the region's EC2 API." }),
  },
  actions: [],
  invoke: ({ session: { region, dnsSuffix } }) => ({
    region,
    name: region,
    id: region,
    endpoint: `ec2.${region}.${dnsSuffix}`,
  }),
});

import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';

export default defineFunction({
  token: 'aws:index:getPartition',
  description: "Tells the Provider's partition, for ARNs and host names that hold in any.",
  inputs: {},
  outputs: {
    partition: p.string({ description: 'Such as `aws`, `aws-cn` or `aws-us-gov`.' }),
    id: p.string({ description: 'The same as `partition`.' }),
    dnsSuffix: p.string({ description: 'Such as `amazonaws.com`.' }),
    reverseDnsPrefix: p.string({ description: 'Such as `com.amazonaws`.' }),
  },
  actions: [],
  invoke: ({ session: { partition, dnsSuffix } }) => ({
    partition,
    id: partition,
    dnsSuffix,
    reverseDnsPrefix: dnsSuffix.split('.').reverse().join('.'),
  }),
});

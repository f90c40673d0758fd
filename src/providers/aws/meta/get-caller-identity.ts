import { p } from '../../schema.ts';
import { defineFunction } from '../define.ts';

export default defineFunction({
  token: 'aws:index:getCallerIdentity',
  description: "Tells who the Provider's calls are made as.",
  inputs: {},
  outputs: {
    accountId: p.string({ description: 'The account.' }),
    id: p.string({ description: 'The same as `accountId`.' }),
    arn: p.string({ description: 'The ARN of the user or role session.' }),
    userId: p.string({ description: "AWS's id for it." }),
  },
  actions: [],
  invoke: ({ session: { caller } }) => ({
    accountId: caller.account,
    id: caller.account,
    arn: caller.arn,
    userId: caller.userId,
  }),
});

import {
  DeleteBucketOwnershipControlsCommand,
  GetBucketOwnershipControlsCommand,
  PutBucketOwnershipControlsCommand,
} from '@aws-sdk/client-s3';
import { p } from '../../schema.ts';
import { absentAs, IN_BUCKET, s3, WRITING } from './api.ts';
import { defineSetting } from './setting.ts';

export default defineSetting({
  token: 'aws:s3:BucketOwnershipControls',
  description: "Who owns a bucket's objects, and whether ACLs apply.",
  inputs: {
    rule: p.object(
      {
        objectOwnership: p.oneOf(['BucketOwnerEnforced', 'BucketOwnerPreferred', 'ObjectWriter'], {
          description: '`BucketOwnerEnforced`, which a new bucket has, turns ACLs off.',
          required: true,
        }),
      },
      { description: 'The rule.', required: true },
    ),
  },
  actions: ['s3:GetBucketOwnershipControls', 's3:PutBucketOwnershipControls'],
  preset: true,
  async get(context, bucket) {
    const command = new GetBucketOwnershipControlsCommand(bucket);
    const found = await s3(context, command, absentAs('OwnershipControlsNotFoundError'));
    return found && { rule: { objectOwnership: found.OwnershipControls?.Rules?.[0]?.ObjectOwnership } };
  },
  put(context, bucket, { rule }) {
    const OwnershipControls = { Rules: [{ ObjectOwnership: rule.objectOwnership }] };
    return s3(context, new PutBucketOwnershipControlsCommand({ ...bucket, OwnershipControls }), WRITING);
  },
  remove: (context, bucket) => s3(context, new DeleteBucketOwnershipControlsCommand(bucket), IN_BUCKET),
});

import { DeleteBucketPolicyCommand, GetBucketPolicyCommand, PutBucketPolicyCommand } from '@aws-sdk/client-s3';
import { policyDocument } from '../policy-document.ts';
import { absentAs, IN_BUCKET, s3, WRITING } from './api.ts';
import { defineSetting } from './setting.ts';

/** A new role is no valid principal at first, and a relaxed public access block takes a moment to apply. */
const lagging = [...WRITING.lagging, /^MalformedPolicy: Invalid principal/, /^AccessDenied: .*BlockPublicPolicy/];

export default defineSetting({
  token: 'aws:s3:BucketPolicy',
  description: "A bucket's policy. A public one must depend on a BucketPublicAccessBlock that allows it.",
  inputs: { policy: policyDocument({ description: 'The policy.', required: true }) },
  actions: ['s3:GetBucketPolicy', 's3:PutBucketPolicy', 's3:DeleteBucketPolicy'],
  async get(context, bucket) {
    const found = await s3(context, new GetBucketPolicyCommand(bucket), absentAs('NoSuchBucketPolicy'));
    return found && { policy: found.Policy };
  },
  put: (context, bucket, { policy }) =>
    s3(context, new PutBucketPolicyCommand({ ...bucket, Policy: policy.trim() }), { ...WRITING, lagging }),
  remove: (context, bucket) => s3(context, new DeleteBucketPolicyCommand(bucket), IN_BUCKET),
});

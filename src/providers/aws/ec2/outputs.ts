import { p } from '../../schema.ts';
import type { AwsCallContext } from '../session.ts';

export const ARN_OUTPUT = { arn: p.string({ description: 'Its ARN.' }) };
export const OWNED_OUTPUTS = { ...ARN_OUTPUT, ownerId: p.string({ description: 'The account that owns it.' }) };

/** `resource` is like `vpc/vpc-0123`. What another account shares has that account in its ARN. */
export function ownedBy(
  { session }: AwsCallContext,
  resource: string,
  ownerId = session.account,
): { arn: string; ownerId: string } {
  return { arn: session.arn('ec2', resource, { account: ownerId }), ownerId };
}

import {
  AutoScalingClient,
  DescribeAutoScalingGroupsCommand,
  type AutoScalingGroup,
  type AutoScalingGroupNamesType,
} from '@aws-sdk/client-auto-scaling';
import { batched } from '../batch.ts';
import { allPages } from '../paging.ts';
import { defineService } from '../service.ts';
import type { AwsCallContext } from '../session.ts';

export const autoscaling = defineService({ name: 'autoscaling', client: (config) => new AutoScalingClient(config) });

export function describeGroups(
  context: AwsCallContext,
  request: AutoScalingGroupNamesType,
): Promise<AutoScalingGroup[]> {
  return allPages(
    (NextToken) => autoscaling(context, new DescribeAutoScalingGroupsCommand({ ...request, NextToken })),
    (page) => [page.AutoScalingGroups, page.NextToken],
  );
}

const groups = batched<AutoScalingGroup>({
  size: 50,
  load: (context, AutoScalingGroupNames) => describeGroups(context, { AutoScalingGroupNames }),
  keysOf: (group) => [group.AutoScalingGroupName],
});

/** Also gives a group that is being deleted, which is when it has a `Status`. */
export async function getGroup(context: AwsCallContext, name: string): Promise<AutoScalingGroup | undefined> {
  return (await groups(context, name))[0];
}

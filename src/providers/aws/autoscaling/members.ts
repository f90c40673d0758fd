// The sets of a group that have calls of their own to add and to remove.
import {
  AttachLoadBalancerTargetGroupsCommand,
  CreateOrUpdateTagsCommand,
  DeleteTagsCommand,
  DescribeLoadBalancerTargetGroupsCommand,
  DetachLoadBalancerTargetGroupsCommand,
  DisableMetricsCollectionCommand,
  EnableMetricsCollectionCommand,
  ResumeProcessesCommand,
  SuspendProcessesCommand,
  type Tag,
} from '@aws-sdk/client-auto-scaling';
import type { LooseMap } from '../define.ts';
import { allPages, chunks } from '../paging.ts';
import type { AwsContext } from '../session.ts';
import type { Tags } from '../tags.ts';
import { waitFor } from '../wait.ts';
import { autoscaling } from './api.ts';
import type { Inputs } from './inputs.ts';

type Call = (context: AwsContext, AutoScalingGroupName: string, members: string[]) => Promise<unknown>;

const SETS: { name: 'targetGroupArns' | 'suspendedProcesses' | 'enabledMetrics'; add: Call; remove: Call }[] = [
  {
    name: 'targetGroupArns',
    add: (context, AutoScalingGroupName, TargetGroupARNs) =>
      autoscaling(context, new AttachLoadBalancerTargetGroupsCommand({ AutoScalingGroupName, TargetGroupARNs })),
    remove: (context, AutoScalingGroupName, TargetGroupARNs) =>
      autoscaling(context, new DetachLoadBalancerTargetGroupsCommand({ AutoScalingGroupName, TargetGroupARNs })),
  },
  {
    name: 'suspendedProcesses',
    add: (context, AutoScalingGroupName, ScalingProcesses) =>
      autoscaling(context, new SuspendProcessesCommand({ AutoScalingGroupName, ScalingProcesses })),
    remove: (context, AutoScalingGroupName, ScalingProcesses) =>
      autoscaling(context, new ResumeProcessesCommand({ AutoScalingGroupName, ScalingProcesses })),
  },
  {
    name: 'enabledMetrics',
    add: (context, AutoScalingGroupName, Metrics) =>
      autoscaling(
        context,
        new EnableMetricsCollectionCommand({ AutoScalingGroupName, Metrics, Granularity: '1Minute' }),
      ),
    remove: (context, AutoScalingGroupName, Metrics) =>
      autoscaling(context, new DisableMetricsCollectionCommand({ AutoScalingGroupName, Metrics })),
  },
];

/** The most target groups that one call takes. */
const AT_ONCE = 10;

export async function writeMembers(
  context: AwsContext,
  group: string,
  wanted: Inputs,
  held: LooseMap,
  writes: (name: keyof Inputs) => boolean,
): Promise<void> {
  for (const { name, add, remove } of SETS.filter((set) => writes(set.name))) {
    const [next, old] = [wanted[name] ?? [], (held[name] ?? []) as string[]];
    // Adding comes first, so that instances are never in no target group.
    for (const some of chunks(
      next.filter((member) => !old.includes(member)),
      AT_ONCE,
    ))
      await add(context, group, some);
    for (const some of chunks(
      old.filter((member) => !next.includes(member)),
      AT_ONCE,
    ))
      await remove(context, group, some);
  }
}

/** A target group stays listed while the instances drain from it, which would show as drift. */
export async function waitForDetaching(context: AwsContext, AutoScalingGroupName: string): Promise<void> {
  await waitFor(context, 'the instances to leave their old target groups', async () => {
    const groups = await allPages(
      (NextToken) =>
        autoscaling(context, new DescribeLoadBalancerTargetGroupsCommand({ AutoScalingGroupName, NextToken })),
      (page) => [page.LoadBalancerTargetGroups, page.NextToken],
    );
    return groups.every(({ State }) => State !== 'Removing');
  });
}

/** Ownership marks never reach the instances: they would pass for duplicates of the group. */
export function tagsFor(group: string, declared: Inputs['tags'] = [], marks: Tags = {}): Tag[] {
  const all = [...declared, ...Object.entries(marks).map(([key, value]) => ({ key, value, propagateAtLaunch: false }))];
  return all.map(({ key, value, propagateAtLaunch }) => ({
    ResourceId: group,
    ResourceType: 'auto-scaling-group',
    Key: key,
    Value: value,
    PropagateAtLaunch: propagateAtLaunch,
  }));
}

export async function writeTags(context: AwsContext, group: string, set: Tag[], remove: string[]): Promise<void> {
  const removed = remove.map((Key) => ({ ResourceId: group, ResourceType: 'auto-scaling-group', Key }));
  if (removed.length > 0) await autoscaling(context, new DeleteTagsCommand({ Tags: removed }));
  if (set.length > 0) await autoscaling(context, new CreateOrUpdateTagsCommand({ Tags: set }));
}

import {
  CancelInstanceRefreshCommand,
  DeleteAutoScalingGroupCommand,
  DescribeScalingActivitiesCommand,
  SetInstanceProtectionCommand,
  StartInstanceRefreshCommand,
  UpdateAutoScalingGroupCommand,
  type AutoScalingGroup,
} from '@aws-sdk/client-auto-scaling';
import { parseDuration } from '../../../values/duration.ts';
import { ProviderError } from '../../errors.ts';
import { toSdkCase } from '../casing.ts';
import { chunks } from '../paging.ts';
import type { AwsContext } from '../session.ts';
import { catchUp, waitFor } from '../wait.ts';
import { autoscaling, getGroup } from './api.ts';
import { REFRESH_PREFERENCES, type Inputs } from './inputs.ts';

function healthyIn(group: AutoScalingGroup | undefined): number {
  const healthy = group?.Instances?.filter(
    (one) => one.LifecycleState === 'InService' && one.HealthStatus?.toLowerCase() === 'healthy',
  );
  return healthy?.length ?? 0;
}

export async function waitForCapacity(context: AwsContext, name: string, inputs: Inputs): Promise<void> {
  const limitMs = parseDuration(inputs.waitForCapacityTimeout) ?? 0;
  if (limitMs === 0 || inputs.suspendedProcesses?.includes('Launch')) return;
  const wanted = inputs.desiredCapacity ?? inputs.minSize;
  // A scaling policy may lower the capacity meanwhile.
  const enough = (group: AutoScalingGroup | undefined): boolean =>
    healthyIn(group) >= Math.min(wanted, group?.DesiredCapacity ?? wanted);
  const look = async (): Promise<AutoScalingGroup | undefined> => {
    const group = await getGroup(context, name);
    if (!enough(group)) context.progress(`waiting for healthy instances: ${healthyIn(group)} of ${wanted}`);
    return group;
  };
  const group = await catchUp(context, look, enough, limitMs);
  if (enough(group)) return;
  const { Activities } = await autoscaling(
    context,
    new DescribeScalingActivitiesCommand({ AutoScalingGroupName: name, MaxRecords: 10 }),
  );
  const cause = Activities?.find(({ StatusCode }) => StatusCode === 'Failed')?.StatusMessage;
  const message = `${healthyIn(group)} of ${wanted} instances are healthy after waitForCapacityTimeout`;
  throw new ProviderError('transient', cause ? `${message}: ${cause}` : message);
}

/** Does not wait for the refresh to end. One that is under way is for an older template, so it is cancelled. */
export async function startRefresh(
  context: AwsContext,
  AutoScalingGroupName: string,
  refresh: NonNullable<Inputs['instanceRefresh']>,
): Promise<void> {
  const warmup = refresh.preferences?.instanceWarmup;
  await autoscaling(context, new CancelInstanceRefreshCommand({ AutoScalingGroupName }), {
    tolerate: [/^ActiveInstanceRefreshNotFound/],
  });
  const command = new StartInstanceRefreshCommand({
    AutoScalingGroupName,
    Strategy: refresh.strategy,
    Preferences: {
      ...toSdkCase(REFRESH_PREFERENCES, refresh.preferences),
      InstanceWarmup: warmup ? Number(warmup) : undefined,
    },
  });
  await autoscaling(context, command, { repeatable: false, busy: [/^InstanceRefreshInProgress/] });
}

async function drain(context: AwsContext, AutoScalingGroupName: string): Promise<void> {
  await autoscaling(
    context,
    new UpdateAutoScalingGroupCommand({ AutoScalingGroupName, MinSize: 0, MaxSize: 0, DesiredCapacity: 0 }),
    {
      busy: [/^ScalingActivityInProgress/],
    },
  );
  await waitFor(context, "the group's instances to end", async () => {
    const instances = (await getGroup(context, AutoScalingGroupName))?.Instances ?? [];
    const spared = instances.filter((one) => one.ProtectedFromScaleIn && one.LifecycleState === 'InService');
    for (const InstanceIds of chunks(
      spared.map(({ InstanceId = '' }) => InstanceId),
      50,
    )) {
      await autoscaling(
        context,
        new SetInstanceProtectionCommand({ AutoScalingGroupName, InstanceIds, ProtectedFromScaleIn: false }),
      );
    }
    return instances.length === 0;
  });
}

export async function deleteGroup(context: AwsContext, group: AutoScalingGroup, force: boolean): Promise<void> {
  const { AutoScalingGroupName = '', Status, SuspendedProcesses } = group;
  if (Status) return;
  // A group that may not end instances would never drain.
  const ForceDelete = force || SuspendedProcesses?.some(({ ProcessName }) => ProcessName === 'Terminate');
  if (!ForceDelete) await drain(context, AutoScalingGroupName);
  await autoscaling(context, new DeleteAutoScalingGroupCommand({ AutoScalingGroupName, ForceDelete }), {
    tolerate: [/^ValidationError: .*not found/],
    busy: [/^(ResourceInUse|ScalingActivityInProgress)/],
  });
}

import {
  AssociateIamInstanceProfileCommand,
  DescribeIamInstanceProfileAssociationsCommand,
  DisassociateIamInstanceProfileCommand,
  ModifyInstanceAttributeCommand,
  ModifyInstanceMetadataOptionsCommand,
  ModifyNetworkInterfaceAttributeCommand,
  MonitorInstancesCommand,
  ReplaceIamInstanceProfileAssociationCommand,
  StartInstancesCommand,
  StopInstancesCommand,
  UnmonitorInstancesCommand,
  type Instance,
  type ModifyInstanceAttributeRequest,
} from '@aws-sdk/client-ec2';
import { kindOf, ProviderError } from '../../errors.ts';
import { toSdkCase } from '../casing.ts';
import type { UpdateOf } from '../define.ts';
import type { AwsContext } from '../session.ts';
import { catchUp, waitFor } from '../wait.ts';
import { ec2, exactly, writeTags, YOUNG } from './api.ts';
import { instances, securityGroups } from './describe.ts';
import { METADATA_OPTIONS, userDataOf, type InstanceInputs } from './instance-inputs.ts';
import { primaryInterface, RESTART_TAG, rootOf, type LiveInstance } from './instance-read.ts';
import { modifyVolume } from './modify-volume.ts';

type InstanceUpdate = UpdateOf<InstanceInputs, LiveInstance>;

/** A new profile, or its role, takes a while to reach EC2. */
export const YOUNG_PROFILE = {
  lagging: [...YOUNG.lagging, /Invalid IAM Instance Profile|has no associated IAM Roles/i],
};

export function reaches(context: AwsContext, id: string, ...states: string[]): Promise<Instance> {
  return waitFor(context, `the instance to be ${states[0]}`, async () => {
    const instance = await instances.get(context, id);
    const state = instance?.State?.Name ?? 'pending';
    if (state === 'shutting-down' || state === 'terminated') {
      throw new ProviderError(
        'terminal',
        `the instance ${id} is ${state}: ${instance?.StateReason?.Message ?? 'no reason given'}`,
      );
    }
    return states.includes(state) && instance;
  });
}

/** The ids of the declared groups. A name counts within one VPC, which is looked up only if there is a name. */
export async function groupIds(
  context: AwsContext,
  inputs: InstanceInputs,
  findVpc: () => Promise<string | undefined>,
): Promise<string[]> {
  const groups = inputs.vpcSecurityGroupIds ?? inputs.securityGroups ?? [];
  const names = groups.filter((group) => !group.startsWith('sg-'));
  if (names.length === 0) return groups;
  const filters = [exactly('vpc-id', (await findVpc()) ?? 'none'), exactly('group-name', ...names)];
  const found = await catchUp(
    context,
    () => securityGroups.list(context, filters),
    (all) => all.length >= names.length,
  );
  return groups.map((group) => {
    const id = names.includes(group) ? found.find(({ GroupName }) => GroupName === group)?.GroupId : group;
    if (!id) throw new ProviderError('terminal', `the instance's VPC has no security group ${JSON.stringify(group)}`);
    return id;
  });
}

export async function modify(
  context: AwsContext,
  InstanceId: string,
  change: Omit<ModifyInstanceAttributeRequest, 'InstanceId'>,
): Promise<void> {
  await ec2(context, new ModifyInstanceAttributeCommand({ InstanceId, ...change }), YOUNG);
}

async function setProfile(context: AwsContext, InstanceId: string, Name: string | undefined): Promise<void> {
  const Filters = [exactly('instance-id', InstanceId)];
  const found = await ec2(context, new DescribeIamInstanceProfileAssociationsCommand({ Filters }));
  const AssociationId = found.IamInstanceProfileAssociations?.find(
    (one) => one.InstanceId === InstanceId && one.State?.startsWith('associat'),
  )?.AssociationId;
  const IamInstanceProfile = { Name };
  const options = { ...YOUNG_PROFILE, repeatable: false };
  if (Name === undefined) {
    if (AssociationId) await ec2(context, new DisassociateIamInstanceProfileCommand({ AssociationId }), options);
  } else if (AssociationId) {
    await ec2(context, new ReplaceIamInstanceProfileAssociationCommand({ AssociationId, IamInstanceProfile }), options);
  } else {
    await ec2(context, new AssociateIamInstanceProfileCommand({ InstanceId, IamInstanceProfile }), options);
  }
}

async function setGroups(context: AwsContext, { id, instance }: LiveInstance, Groups: string[]): Promise<void> {
  if ((instance.NetworkInterfaces?.length ?? 0) <= 1) return modify(context, id, { Groups });
  const NetworkInterfaceId = primaryInterface(instance)?.NetworkInterfaceId;
  await ec2(context, new ModifyNetworkInterfaceAttributeCommand({ NetworkInterfaceId, Groups }), YOUNG);
}

async function setRoot(
  context: AwsContext,
  { id, inputs: { rootBlockDevice: wanted }, live }: InstanceUpdate,
): Promise<void> {
  const root = rootOf(live.instance);
  if (!wanted || !root?.Ebs?.VolumeId) return;
  const { volumeSize: Size, volumeType: VolumeType, iops: Iops, throughput: Throughput } = wanted;
  await modifyVolume(context, root.Ebs.VolumeId, { Size, VolumeType, Iops, Throughput });
  if (wanted.deleteOnTermination === root.Ebs.DeleteOnTermination) return;
  const Ebs = { DeleteOnTermination: wanted.deleteOnTermination };
  await modify(context, id, { BlockDeviceMappings: [{ DeviceName: root.DeviceName, Ebs }] });
}

async function start(context: AwsContext, id: string): Promise<void> {
  // The first tries after a resize may still meet the old type.
  const options = { lagging: [/LaunchPlan instance type does not match/], busy: ['IncorrectInstanceState'] };
  await ec2(context, new StartInstancesCommand({ InstanceIds: [id] }), options);
  await reaches(context, id, 'running');
  await writeTags(context, id, {}, [RESTART_TAG]);
}

/** Changes what needs a stopped instance. One that somebody else stopped stays stopped. */
async function modifyStopped(context: AwsContext, { id, inputs, live, writes }: InstanceUpdate): Promise<void> {
  const { instanceType, userData, userDataBase64 } = live.properties;
  const liveData = userDataOf({ userData, userDataBase64 } as Partial<InstanceInputs>);
  const dataKnown = userData !== undefined || userDataBase64 !== undefined;
  const changes: Omit<ModifyInstanceAttributeRequest, 'InstanceId'>[] = [];
  // While the type reads as "stopped for an update" it may come back as the value to keep.
  if (writes('instanceType') && ![instanceType, live.instance.InstanceType].includes(inputs.instanceType)) {
    changes.push({ InstanceType: { Value: inputs.instanceType } });
  }
  if (writes('userData', 'userDataBase64') && !(dataKnown && liveData.equals(userDataOf(inputs)))) {
    const data = userDataOf(inputs);
    // Only the second form can clear it.
    changes.push(
      data.length > 0 ? { Attribute: 'userData', Value: data.toString('base64') } : { UserData: { Value: data } },
    );
  }
  let restart = RESTART_TAG in (live.tags ?? {});
  if (changes.length > 0 && (await reaches(context, id, 'running', 'stopped')).State?.Name === 'running') {
    await writeTags(context, id, { [RESTART_TAG]: 'true' });
    restart = true;
    await ec2(context, new StopInstancesCommand({ InstanceIds: [id] })).catch(async (error: unknown) => {
      if (kindOf(error) === 'terminal') await writeTags(context, id, {}, [RESTART_TAG]);
      throw error;
    });
    await reaches(context, id, 'stopped');
  }
  try {
    for (const change of changes) await modify(context, id, change);
  } catch (error) {
    // A change that AWS refuses must not leave the server down.
    if (restart && kindOf(error) === 'terminal') await start(context, id);
    throw error;
  }
  if (restart) await start(context, id);
}

export async function updateInstance(context: AwsContext, update: InstanceUpdate): Promise<void> {
  const { id, inputs, live, writes, finishing } = update;
  const differs = (name: 'iamInstanceProfile' | 'monitoring' | 'sourceDestCheck'): boolean =>
    writes(name) && inputs[name] !== live.properties[name];
  if (finishing) await reaches(context, id, 'running', 'stopped');
  if (writes('vpcSecurityGroupIds', 'securityGroups')) {
    const Groups = await groupIds(context, inputs, () => Promise.resolve(live.instance.VpcId));
    if (Groups.length > 0) await setGroups(context, live, Groups);
  }
  if (differs('iamInstanceProfile')) await setProfile(context, id, inputs.iamInstanceProfile);
  if (differs('sourceDestCheck')) await modify(context, id, { SourceDestCheck: { Value: inputs.sourceDestCheck } });
  if (differs('monitoring')) {
    const Command = inputs.monitoring ? MonitorInstancesCommand : UnmonitorInstancesCommand;
    await ec2(context, new Command({ InstanceIds: [id] }));
  }
  if (writes('disableApiTermination')) {
    await modify(context, id, { DisableApiTermination: { Value: inputs.disableApiTermination ?? false } });
  }
  if (writes('metadataOptions') && inputs.metadataOptions) {
    const options = toSdkCase(METADATA_OPTIONS, inputs.metadataOptions);
    await ec2(context, new ModifyInstanceMetadataOptionsCommand({ InstanceId: id, ...options }));
  }
  if (writes('rootBlockDevice')) await setRoot(context, update);
  await modifyStopped(context, update);
}

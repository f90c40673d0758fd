import { ModifyVolumeCommand, type ModifyVolumeRequest } from '@aws-sdk/client-ec2';
import type { AwsContext } from '../session.ts';
import { waitFor } from '../wait.ts';
import { ec2 } from './api.ts';
import { volumes } from './describe.ts';

const FIELDS = ['Size', 'VolumeType', 'Iops', 'Throughput'] as const;

/** AWS allows a volume only a few modifications a day, so all goes in one call, and none is made for nothing. */
export async function modifyVolume(
  context: AwsContext,
  VolumeId: string,
  wanted: Pick<ModifyVolumeRequest, (typeof FIELDS)[number]>,
): Promise<void> {
  async function holds(): Promise<boolean> {
    const volume = await volumes.get(context, VolumeId);
    return FIELDS.every((field) => wanted[field] === undefined || wanted[field] === volume?.[field]);
  }
  if (await holds()) return;
  await ec2(context, new ModifyVolumeCommand({ VolumeId, ...wanted }), {
    repeatable: false,
    busy: ['IncorrectModificationState'],
  });
  await waitFor(context, 'the volume to be modified', holds);
}

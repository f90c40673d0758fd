import { AttachVolumeCommand, DetachVolumeCommand, type VolumeAttachment } from '@aws-sdk/client-ec2';
import { p, type Infer } from '../../schema.ts';
import { defineType, notFound, type Live } from '../define.ts';
import type { AwsContext } from '../session.ts';
import { waitFor } from '../wait.ts';
import { ec2, YOUNG } from './api.ts';
import { volumes } from './describe.ts';

const inputs = {
  deviceName: p.string({ description: 'Such as `/dev/sdf`.', required: true, replaces: true }),
  volumeId: p.string({ description: 'The volume.', required: true, replaces: true }),
  instanceId: p.string({ description: 'The instance.', required: true, replaces: true }),
  forceDetach: p.boolean({
    description: 'Whether to detach it even while mounted, which can lose data.',
    writeOnly: true,
  }),
  skipDestroy: p.boolean({ description: 'Whether to leave it attached on delete.', writeOnly: true }),
};

function idOf({ deviceName, volumeId, instanceId }: Infer<typeof inputs>): string {
  return `${deviceName}:${volumeId}:${instanceId}`;
}

async function attachmentOf(context: AwsContext, id: string): Promise<VolumeAttachment | undefined> {
  const [device, volumeId = '', instanceId] = id.split(':');
  const all = (await volumes.get(context, volumeId))?.Attachments ?? [];
  return all.find(
    ({ Device, InstanceId, State }) => Device === device && InstanceId === instanceId && State !== 'detached',
  );
}

async function read(context: AwsContext, { id }: { id: string }): Promise<Live | undefined> {
  const found = await attachmentOf(context, id);
  return (
    found && { id, properties: { deviceName: found.Device, volumeId: found.VolumeId, instanceId: found.InstanceId } }
  );
}

function attached(context: AwsContext, id: string): Promise<boolean> {
  return waitFor(
    context,
    'the volume to be attached',
    async () => (await attachmentOf(context, id))?.State === 'attached',
  );
}

export default defineType({
  token: 'aws:ec2:VolumeAttachment',
  description: 'Attaches a volume to an instance. Its id is `<device>:<volume id>:<instance id>`.',
  inputs,
  outputs: {},
  actions: ['ec2:AttachVolume', 'ec2:DescribeVolumes', 'ec2:DetachVolume'],
  checkVacancy: true,
  collides: (old, next) =>
    old.volumeId === next.volumeId || (old.instanceId === next.instanceId && old.deviceName === next.deviceName),
  parents: ({ volumeId, instanceId }) => [
    { type: 'aws:ebs:Volume', id: volumeId },
    { type: 'aws:ec2:Instance', id: instanceId },
  ],
  read,
  find: async (context, inputs) => [await read(context, { id: idOf(inputs) })],

  async create(context, inputs) {
    const request = { Device: inputs.deviceName, VolumeId: inputs.volumeId, InstanceId: inputs.instanceId };
    await ec2(context, new AttachVolumeCommand(request), {
      lagging: [...YOUNG.lagging, 'IncorrectState'],
      repeatable: false,
    });
    const id = idOf(inputs);
    context.created(id);
    await attached(context, id);
    return { id, properties: {} };
  },

  update: (context, { id }) => attached(context, id),

  async delete(context, { id, inputs }) {
    if (inputs.skipDestroy) return;
    const found = await attachmentOf(context, id);
    if (!found) throw notFound(`the attachment ${id}`);
    const { Device, VolumeId, InstanceId, State } = found;
    if (State !== 'detaching' || inputs.forceDetach) {
      const command = new DetachVolumeCommand({ Device, VolumeId, InstanceId, Force: inputs.forceDetach });
      await ec2(context, command, { repeatable: false });
    }
    await waitFor(
      context,
      'the volume to be detached; unmount it if it is busy',
      async () => !(await attachmentOf(context, id)),
    );
  },
});

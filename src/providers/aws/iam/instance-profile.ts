import {
  AddRoleToInstanceProfileCommand,
  CreateInstanceProfileCommand,
  DeleteInstanceProfileCommand,
  GetInstanceProfileCommand,
  ListInstanceProfilesCommand,
  RemoveRoleFromInstanceProfileCommand,
  TagInstanceProfileCommand,
  UntagInstanceProfileCommand,
  type InstanceProfile,
} from '@aws-sdk/client-iam';
import { p } from '../../schema.ts';
import { defineType, type Live } from '../define.ts';
import type { AwsContext } from '../session.ts';
import { fromTagList, toTagList } from '../tags.ts';
import { required } from '../wait.ts';
import {
  dateText,
  DELETING,
  discoverer,
  iam,
  iamTagging,
  IDENTITY_OUTPUTS,
  IF_THERE,
  listAll,
  named,
  PATH_INPUT,
  ROLE_NAME,
  roleParent,
  YOUNG,
} from './api.ts';

const name = named(128);

function toLive(profile: InstanceProfile): Live {
  const id = required(profile.InstanceProfileName, "the profile's name");
  const properties = {
    name: id,
    path: profile.Path,
    role: profile.Roles?.[0]?.RoleName,
    arn: profile.Arn,
    uniqueId: profile.InstanceProfileId,
    createDate: dateText(profile.CreateDate),
  };
  return { id, properties, tags: fromTagList(profile.Tags) };
}

async function read(context: AwsContext, { id }: { id: string }): Promise<Live | undefined> {
  const found = await iam(context, new GetInstanceProfileCommand({ InstanceProfileName: id }), IF_THERE);
  return found?.InstanceProfile && toLive(found.InstanceProfile);
}

/** A profile holds one role, and refuses a second add even of the same one. */
async function setRole(context: AwsContext, live: Live, wanted: string | undefined): Promise<void> {
  const [InstanceProfileName, held] = [live.id, live.properties.role as string | undefined];
  if (held?.toLowerCase() === wanted?.toLowerCase()) return;
  if (held)
    await iam(context, new RemoveRoleFromInstanceProfileCommand({ InstanceProfileName, RoleName: held }), IF_THERE);
  if (!wanted) return;
  const command = new AddRoleToInstanceProfileCommand({ InstanceProfileName, RoleName: wanted });
  await iam(context, command, { ...YOUNG, repeatable: false });
}

export default defineType({
  token: 'aws:iam:InstanceProfile',
  description: 'Hands a role to EC2 instances. Its id is its name.',
  inputs: { ...name.inputs, path: PATH_INPUT, role: p.string({ description: "The role's name.", ...ROLE_NAME }) },
  outputs: IDENTITY_OUTPUTS,
  actions: [
    'iam:CreateInstanceProfile',
    'iam:GetInstanceProfile',
    'iam:ListInstanceProfiles',
    'iam:AddRoleToInstanceProfile',
    'iam:PassRole',
    'iam:RemoveRoleFromInstanceProfile',
    'iam:DeleteInstanceProfile',
  ],
  ...name.traits,
  parents: roleParent,
  tagging: iamTagging(
    'InstanceProfile',
    (context, InstanceProfileName, Tags) =>
      iam(context, new TagInstanceProfileCommand({ InstanceProfileName, Tags }), YOUNG),
    (context, InstanceProfileName, TagKeys) =>
      iam(context, new UntagInstanceProfileCommand({ InstanceProfileName, TagKeys }), YOUNG),
  ),
  read,
  find: async (context) => [await read(context, { id: context.name })],
  discover: discoverer(
    (context) =>
      listAll(
        (Marker) => iam(context, new ListInstanceProfilesCommand({ Marker, MaxItems: 1000 })),
        (page) => page.InstanceProfiles?.map(({ InstanceProfileName: id }) => ({ name: id, id })),
      ),
    read,
  ),

  async create(context, { path, role }, tags) {
    const command = new CreateInstanceProfileCommand({
      InstanceProfileName: context.name,
      Path: path,
      Tags: toTagList(tags),
    });
    const live = toLive(required((await iam(context, command)).InstanceProfile, 'the profile'));
    context.created(live.id);
    await setRole(context, live, role);
    return live;
  },

  async update(context, { inputs, live, writes }) {
    if (writes('role')) await setRole(context, live, inputs.role);
  },

  async delete(context, known) {
    const live = await read(context, known);
    if (live) await setRole(context, live, undefined);
    await iam(context, new DeleteInstanceProfileCommand({ InstanceProfileName: known.id }), DELETING);
  },
});

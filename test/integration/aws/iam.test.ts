import { IAM } from '@aws-sdk/client-iam';
import { expect, it } from 'vitest';
import type { JsonMap } from '../../../src/values/value.ts';
import { newOwner } from '../../support/conformance/resource.ts';
import { conformance } from '../../support/conformance/suite.ts';
import tables, { allowing, trusting } from './tables/iam.ts';

const harness = conformance(tables);
const create = async (type: string, inputs: JsonMap) => (await harness.intend(`aws:iam:${type}`, inputs)).create();
const assumeRolePolicy = trusting('ec2.amazonaws.com');

it('updates a policy more often than IAM keeps versions', async () => {
  const policy = await create('Policy', { policy: allowing('s3:Get1') });
  for (let count = 2; count <= 7; count++) await policy.update({ policy: allowing(`s3:Get${count}`) });
  expect(await policy.drift()).toEqual([]);
  expect((await new IAM(harness.config).listPolicyVersions({ PolicyArn: policy.id })).Versions).toHaveLength(5);
  await policy.delete();
  expect(await policy.read()).toBeUndefined();
});

it('leaves a role that has foreign policies working, unless forceDetachPolicies is set', async () => {
  const role = await create('Role', { assumeRolePolicy });
  const profile = await create('InstanceProfile', { role: role.id });
  const children = [
    await create('RolePolicy', { role: role.id, name: 'theirs', policy: allowing('s3:*') }),
    await create('RolePolicyAttachment', {
      role: role.id,
      policyArn: (await create('Policy', { policy: allowing('s3:*') })).id,
    }),
  ];
  await expect(role.delete()).rejects.toThrow(/theirs; take them off, or set forceDetachPolicies/);
  for (const resource of [profile, ...children]) expect(await resource.drift()).toEqual([]);

  await role.update({ assumeRolePolicy, forceDetachPolicies: true });
  await role.delete();
  for (const resource of [role, ...children]) expect(await resource.read()).toBeUndefined();
  expect(await profile.drift()).toMatchObject([{ keys: ['role'] }]);
});

it('finds an inline policy with a generated name after the state was lost', async () => {
  const inputs = { role: (await create('Role', { assumeRolePolicy })).id, policy: allowing('s3:*') };
  const [ours] = [await create('RolePolicy', inputs), await create('RolePolicy', inputs)];
  const stateless = Object.assign(ours.twin(), { name: '', owner: { ...ours.owner, instance: newOwner().instance } });
  expect(await stateless.find()).toMatchObject([{ id: ours.id }]);
});

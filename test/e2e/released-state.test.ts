import { readFile } from 'node:fs/promises';
import { expect, test } from 'vitest';
import { repositoryPath } from '../../dev/paths.ts';
import { cloudOf } from '../support/aws.ts';
import { HOME, useWorld } from '../support/world.ts';

const world = await useWorld();
const cloud = cloudOf(world.aws);

test('state of version 1, with secrets, pages, an approval and a pending create, opens whole', async () => {
  const fixture = JSON.parse(await readFile(repositoryPath('test/fixtures/state-v1.json'), 'utf8'));
  expect(fixture.status.state.pages).not.toEqual([]);
  expect(JSON.stringify(fixture.status.state.entries)).toContain('"pending"');
  const stack = world.stack('fixture');
  await cloud.s3.createBucket({ Bucket: 'fixture-files' });
  await cloud.s3.putBucketTagging({
    Bucket: 'fixture-files',
    Tagging: { TagSet: [{ Key: 'Region', Value: 'us-east-1' }] },
  });
  await cloud.ec2.createVpc({
    CidrBlock: '10.0.0.0/16',
    TagSpecifications: [{ ResourceType: 'vpc', Tags: fixture.vpcTags }],
  });
  await world.restart(async () => {
    const inHome = (secret: any) => ({
      apiVersion: 'v1',
      kind: 'Secret',
      ...secret,
      metadata: { ...secret.metadata, namespace: HOME },
    });
    await world.apply(...fixture.secrets.map(inHome));
    await stack.apply(fixture.spec);
    await stack.run(
      'patch',
      '--subresource=status',
      '--type=merge',
      `--patch=${JSON.stringify({ status: { state: fixture.status.state } })}`,
    );
  });

  expect(await stack.ready()).toMatchObject({ resources: 1003, outputs: fixture.status.outputs, drift: { count: 0 } });
  expect(JSON.parse(await world.kubectl(['get', 'secret', 'fixture', '--output=json'])).data).toEqual(fixture.outputs);
  expect(world.proxy.callsTo(/Create(Vpc|Bucket)$/)).toEqual([]);
  await stack.startDelete();
  await stack.reaches('AwaitingApproval');
  await stack.approve();
  await stack.gone();
  expect([await cloud.vpcs('fixture'), await cloud.buckets('fixture-')]).toEqual([[], []]);
});

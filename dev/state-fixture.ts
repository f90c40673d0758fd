// Writes test/fixtures/state-v<version>.json with the current controller. Run it once for each new state format.
import { mkdir, writeFile } from 'node:fs/promises';
import { SECRETS, type DataObject } from '../src/controller/core-kinds.ts';
import { STATE_VERSION } from '../src/engine/state/model.ts';
import { buildBundle } from './build.ts';
import { throwawayFolder } from './cleanup.ts';
import { CONTROLLER_NAMESPACE } from './emulated-provider.ts';
import { repositoryPath } from './paths.ts';
import { World } from './world.ts';

const settled = {
  approval: 'Always',
  variables: { region: { 'fn::invoke': { function: 'aws:index:getRegion', return: 'name' } } },
  resources: {
    password: { type: 'random:RandomPassword', properties: { length: 24 } },
    numbers: {
      type: 'random:RandomInteger',
      forEach: '${range(1000).map(i, string(i))}',
      properties: { min: 0, max: 999_999 },
    },
    files: { type: 'aws:s3:Bucket', properties: { bucket: 'fixture-files', tags: { Region: '${region}' } } },
  },
  outputs: { password: '${password.result}', sum: '${sum(numbers.values().map(n, n.result))}' },
  writeOutputsTo: { secret: 'fixture' },
};

const folder = await throwawayFolder('fixture');
const world = await World.start({ executable: await buildBundle(folder.path) });
try {
  const controller = await world.startController();
  const stack = await world.stack('fixture').apply(settled);
  await stack.approve();
  await stack.ready();
  const outputs = (await world.client.get<DataObject>({ resource: SECRETS, namespace: 'default', name: 'fixture' }))
    ?.data;

  const creating = world.proxy.hold('CreateVpc', 'after');
  await stack.patch({ resources: { vpc: { type: 'aws:ec2:Vpc', properties: { cidrBlock: '10.0.0.0/16' } } } });
  await stack.run(
    'annotate',
    '--overwrite',
    `plumbline.dev/approve=${(await stack.reaches('AwaitingApproval')).plan?.id ?? ''}`,
  );
  const { params } = await creating.reached;
  await controller.kill();

  const { spec, status } = (await stack.get()) ?? {};
  const secrets = (await world.client.list<DataObject>({ resource: SECRETS, namespace: CONTROLLER_NAMESPACE }))
    .filter(({ metadata }) => metadata.name.startsWith('plumbline-'))
    .map(({ metadata: { name, labels, annotations }, type, data }) => ({
      metadata: { name, labels, annotations },
      type,
      data,
    }));
  const tagKeys = Object.keys(params).filter((name) => name.endsWith('.Key'));
  const vpcTags = tagKeys.map((name) => ({ Key: params[name], Value: params[name.replace(/Key$/, 'Value')] }));
  const fixture = { spec, status, secrets, outputs, vpcTags };
  await mkdir(repositoryPath('test/fixtures'), { recursive: true });
  await writeFile(repositoryPath(`test/fixtures/state-v${STATE_VERSION}.json`), `${JSON.stringify(fixture)}\n`, {
    flag: 'wx',
  });
} finally {
  await world.stop();
  await folder.remove();
}

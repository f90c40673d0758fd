import { expect, test } from 'vitest';
import { repositoryPath } from '../../../dev/paths.ts';
import { uptimeResources } from '../../../examples/rest-provider/provider.ts';
import { buildComponent } from '../../../src/sdk/build/index.ts';
import { loadObjects } from '../../../src/sdk/testing/load.ts';
import { runComponent, runStack } from '../../../src/sdk/testing/index.ts';
import { run } from '../program/harness.ts';
import { project, withArgs } from './components.ts';

const PAGES = repositoryPath('examples/static-page/stack.yaml');
const PAGE = repositoryPath('examples/static-page/typescript/page.ts');

async function stackFile(spec: object) {
  const stack = { apiVersion: 'plumbline.dev/v1alpha1', kind: 'Stack', metadata: { name: 'demo' }, spec };
  return (await project('', { 'stack.json': JSON.stringify(stack) })).replace(/main\.ts$/, 'stack.json');
}

test('the TypeScript page is small, and gives the goals of the YAML one, in a plan and in an apply', async () => {
  const [yaml, stack] = await loadObjects(PAGES);
  const { spec } = (await buildComponent(PAGE, { version: '1.0.0' })).manifest;
  expect(spec.inputs).toEqual(yaml.spec.inputs);
  expect(JSON.stringify(spec).length).toBeLessThan(40_000);
  for (const planning of [true, false]) {
    const goalsOf = async (component: typeof spec) => {
      const components = [{ namespace: 'team', name: 'page', spec: component }];
      const step = (goal: { type: string; inputs?: object }) => {
        if (goal.type.includes('Website')) Object.assign(goal.inputs ?? {}, { websiteEndpoint: 'host' });
        return true;
      };
      const { errors, paths, goal, outputs } = await run(stack.spec, { components, planning, step });
      return { errors, outputs, goals: paths.map((path) => ({ ...goal(path), origin: undefined })) };
    };
    const expected = await goalsOf(yaml.spec);
    expect(expected).toMatchObject({ errors: [], goals: { length: 10 } });
    expect(await goalsOf(spec)).toEqual(expected);
  }
});

test('runStack gives resources and outputs, with made-up values where no mock answers', async () => {
  const result = await runStack(PAGES);
  expect(result.resources.filter(({ type }) => type === 'aws:s3:Bucket').map(({ path }) => path)).toEqual([
    'sites[docs]/bucket',
    'sites[status]/bucket',
  ]);
  expect(result.resource('sites[docs]/bucket').outputs.bucket).toMatch(/^sites-docs-bucket-/);
  expect(result.outputs).toMatchObject({
    docs: 'http://sites-docs-website-websiteEndpoint',
    docsBucket: 'sites-docs-bucket-id',
  });
  expect(() => result.resource('sites')).toThrow('there is no resource sites, only sites[docs]/access');
});

test('policies see the values of the apply, and their selectors the labels of the namespace', async () => {
  const options = { inputs: { html: '${not an expression}' }, files: ['examples/policies/no-public-buckets.yaml'] };
  const result = await runComponent(PAGES, options);
  expect(result.violations).toMatchObject([
    { path: 'test/access', rule: 'block-public-access', enforcement: 'Mandatory' },
    { path: 'test/policy', rule: 'no-public-principal' },
  ]);
  expect(result.resource('test/page').inputs.content).toBe('${not an expression}');
  const namespaceLabels = { 'plumbline.dev/public-buckets': 'allowed' };
  expect((await runComponent(PAGES, { ...options, namespaceLabels })).violations).toEqual([]);
});

test('config, secrets, lookups, reads, other Stacks and every package are served', async () => {
  const file = await stackFile({
    config: { key: { valueFrom: { secretKeyRef: { name: 'db', key: 'key' } } }, size: { default: 'small' } },
    variables: { ami: { 'fn::invoke': { function: 'aws:ec2:getAmi', arguments: { owners: ['amazon'] } } } },
    providers: { uptime: 'uptime' },
    resources: {
      vpc: { type: 'aws:ec2:Vpc', get: { id: 'vpc-1' } },
      network: { type: 'plumbline:StackReference', properties: { name: 'platform/network' } },
      password: { type: 'random:RandomPassword', properties: { length: 12 } },
      map: { type: 'kubernetes:core/v1:Secret', properties: { stringData: { key: '${key}' } } },
      check: { type: 'uptime:index:Monitor', properties: { url: 'https://example.com' } },
    },
    outputs: {
      plain: ['${size}', '${ami.id}', '${vpc.cidrBlock}', '${network.outputs.zone}', '${check.id}'],
      name: '${map.metadata.name}',
      password: '${password.result}',
    },
  });
  const options = {
    config: { size: 'large' },
    secrets: { db: { key: 'hunter2' } },
    stacks: { 'platform/network': { zone: 'z' } },
    providers: { uptime: uptimeResources('unused') },
  };
  const result = await runStack(file, {
    ...options,
    mocks: { lookup: () => ({ id: 'ami-1' }), resource: ({ id }) => (id ? { cidrBlock: '10.0.0.0/8' } : undefined) },
  });
  expect(result.outputs).toEqual({
    plain: ['large', 'ami-1', '10.0.0.0/8', 'z', 'check-id'],
    name: expect.stringMatching(/^map-/),
    password: 'password-result',
  });
  expect(result.secretOutputs).toEqual(['password']);
  expect(result.resource('map')).toMatchObject({
    inputs: { stringData: { key: 'hunter2' } },
    secretInputs: ['stringData'],
  });
  await expect(runStack(file, options)).rejects.toThrow('mocks.lookup gave no result for aws:ec2:getAmi');
  await expect(runStack(file, { config: { sise: 1 } })).rejects.toThrow('no config entry "sise"');
});

test("a type's own checks apply", async () => {
  const file = await project(withArgs('', "new aws.ec2.Vpc('vpc', { cidrBlock: 'wide' });"));
  await expect(runComponent(file)).rejects.toThrow(/test\/vpc: .*cidrBlock: must be an IPv4 range/);
});

test('made-up values pass the checks of the resources that use them', async () => {
  const mocks = { lookup: () => ({ id: 'ami-0123456789abcdef0' }) };
  const { resources } = await runStack(repositoryPath('examples/web/stack.yaml'), { mocks });
  expect(resources).toHaveLength(10);
});

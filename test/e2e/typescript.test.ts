import { expect, test } from 'vitest';
import { fetchText } from '../../dev/loopback.ts';
import { repositoryPath } from '../../dev/paths.ts';
import { writeYaml } from '../../src/manifest/write.ts';
import { buildComponent } from '../../src/sdk/build/index.ts';
import { cloudOf } from '../support/aws.ts';
import { condition, manifests, object, useWorld } from '../support/world.ts';

const world = await useWorld();
const { kubectl } = world;
const { s3 } = cloudOf(world.aws);
const [yamlPage, pages] = await manifests('examples/static-page/stack.yaml');

async function publish(file: string, namespace: string) {
  const { manifest } = await buildComponent(repositoryPath(file), { version: '1.0.0', namespace });
  await kubectl(['apply', '--filename=-'], { input: writeYaml(manifest) });
}

/** All that the page sets, with the bucket's name taken out. */
async function siteIn(Bucket: string) {
  const page = await s3.getObject({ Bucket, Key: 'index.html' });
  return {
    html: await page.Body?.transformToString(),
    contentType: page.ContentType,
    index: (await s3.getBucketWebsite({ Bucket })).IndexDocument,
    access: (await s3.getPublicAccessBlock({ Bucket })).PublicAccessBlockConfiguration,
    policy: (await s3.getBucketPolicy({ Bucket })).Policy?.replaceAll(Bucket, 'BUCKET'),
  };
}

test('the TypeScript page gives the same cloud as the YAML one, and can take its place without a change', async () => {
  await world.apply(object('Namespace', 'typed'), yamlPage);
  await publish('examples/static-page/typescript/page.ts', 'typed');
  const stacks = [world.stack('pages'), world.stack('pages', 'typed')];
  for (const stack of stacks) await stack.apply(pages.spec);
  const [yaml, typed] = await Promise.all(stacks.map((stack) => stack.ready()));

  for (const output of ['docsBucket', 'statusBucket']) {
    expect(typed.outputs?.[output]).not.toBe(yaml.outputs?.[output]);
    expect(await siteIn(typed.outputs?.[output] as string)).toEqual(await siteIn(yaml.outputs?.[output] as string));
  }
  expect(await siteIn(typed.outputs?.docsBucket as string)).toMatchObject({ html: '<h1>Documentation</h1>' });
  expect(condition(await stacks[1].refresh(), 'Drifted').status).toBe('False');

  const { manifest } = await buildComponent(repositoryPath('examples/static-page/typescript/page.ts'), {
    version: '1.1.0',
  });
  await world.apply(manifest);
  await stacks[0].patch({ approval: 'Always', resources: { sites: { options: { version: '^1.1.0' } } } });
  expect((await stacks[0].ready()).outputs).toEqual(yaml.outputs);
});

test('an endless loop stalls only its Stack, while /healthz answers', async () => {
  await publish('test/unit/sdk/cases.ts', 'default');
  const using = (scenario: string) => ({
    resources: { it: { type: 'acme:x:Cases', properties: { scenario } } },
    outputs: { it: '${it}' },
  });
  const looping = await world.stack('looping').apply(using('spins'));
  const healthy = await world.stack('healthy').apply(using('echo'));
  const isStalled = async () => condition(await looping.status(), 'Stalled')?.status === 'True';

  expect((await healthy.ready()).outputs).toEqual({ it: { name: 'it', text: 'absent' } });
  // Were the loop on the main thread, no more than a probe or two could come before the Stack stalls.
  let answers = 0;
  for (; !(await isStalled()); answers++) await fetchText(`${world.controller.url}/healthz`);
  expect(answers).toBeGreaterThan(3);
  expect(condition(await looping.status(), 'Stalled').message).toMatch(/cases\.ts:\d+: the code ran longer than/);

  await looping.apply(using('echo'));
  await looping.ready();
});

test('kubectl reads a built manifest as it was meant', async () => {
  const texts = ['y', 'No', 'off', '010', '1_000', '0o7', '1e3', '~', '<<', '=', '2024-01-01', '1:30', ' a\n\tb \n\n'];
  texts.push('a\u0085b', 'a\u2028b\nc', '\ufeffé😀', '\x1b[0m', 'a: b #c', 'a\r\nb');
  const inputs = Object.fromEntries(texts.map((text) => [text, { default: text }]));
  const manifest = object('Component', 'tricky', { spec: { type: 'acme:x:Tricky', version: '1.0.0', inputs } });
  const read = await kubectl(['create', '--dry-run=client', '--validate=false', '--output=json', '--filename=-'], {
    input: writeYaml(manifest),
  });
  expect(JSON.parse(read)).toEqual(manifest);
});

import { existsSync } from 'node:fs';
import { cp, mkdir, rm, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { throwawayFolder } from '../../dev/cleanup.ts';
import { startControllerProcess } from '../../dev/controller-process.ts';
import { repositoryPath } from '../../dev/paths.ts';
import { run } from '../../dev/process.ts';
import { useWorld } from '../support/world.ts';

const world = await useWorld();
await world.controller.kill();
const folder = await throwawayFolder('package');
afterAll(() => folder.remove());
const clone = join(folder.path, 'clone');

// Without what an enclosing `npm test` says about its own package.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(cache|registry))/.test(name))),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

const USAGE = `
import { aws, defineResource, property, serveProvider, type Output } from 'plumbline/sdk';
import { runComponent } from 'plumbline/testing';

export function typed(): Output<string> {
  // @ts-expect-error The types know the properties.
  return new aws.s3.Bucket('bucket', { forceDestroy: 'yes' }).arn;
}

const state = { id: 'a', properties: {} };
const note = defineResource({
  inputs: { text: property.string({ required: true }) },
  create: ({ text }) => ({ id: text.toUpperCase(), properties: {} }),
  read: () => state,
  update: () => state,
  delete: () => undefined,
});
await (await serveProvider({ resources: { 'index:Note': note } })).close();

const result = await runComponent('page.ts', { inputs: { html: 'Hello' } });
console.log(result.resource('test/page').inputs.content);
`;

const TSCONFIG = {
  compilerOptions: { strict: true, target: 'es2022', module: 'nodenext', outDir: 'out', skipLibCheck: false },
  files: ['page.ts', 'usage.ts'],
};

// A repository of the working tree, so that the test covers what is not committed yet.
beforeAll(async () => {
  const listed = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: repositoryPath(),
  });
  for (const path of listed.split('\0').filter((each) => each && existsSync(repositoryPath(each)))) {
    await cp(repositoryPath(path), join(clone, path));
  }
  const git = (...args: string[]) =>
    run('git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false', ...args], {
      cwd: clone,
    });
  await git('init', '--quiet');
  await git('add', '.');
  await git('commit', '--quiet', '--message=Snapshot');
});

async function pack() {
  await symlink(repositoryPath('node_modules'), join(clone, 'node_modules'));
  const printed = await run('npm', ['pack', '--json', '--pack-destination', folder.path], { cwd: clone, env });
  await rm(join(clone, 'node_modules'));
  return join(folder.path, JSON.parse(printed)[0].filename);
}

describe.each([
  ['tarball', pack],
  ['git', async () => `git+file://${clone}`],
])('installed from %s', (origin, source) => {
  const cwd = join(folder.path, origin);
  const bin = (name: string) => join(cwd, 'node_modules/.bin', name);

  beforeAll(async () => {
    await mkdir(cwd);
    await writeFile(join(cwd, 'package.json'), '{"type": "module", "private": true}');
    await writeFile(join(cwd, 'tsconfig.json'), JSON.stringify(TSCONFIG));
    await writeFile(join(cwd, 'usage.ts'), USAGE);
    await cp(repositoryPath('examples/static-page/typescript/page.ts'), join(cwd, 'page.ts'));
    await run('npm', ['install', await source()], { cwd, env });
  });

  test('the SDK and the test helpers compile with their types, and run', async () => {
    expect(await run(bin('tsc'), [], { cwd })).toBe('');
    expect(await run(process.execPath, ['out/usage.js'], { cwd })).toBe('Hello\n');
  });

  test('the CLI builds a Component, and the controller runs it', async () => {
    await world.kubectl(['create', 'namespace', origin]);
    const flags = ['--version', '2.1.0', '-n', origin, '--out', 'page.yaml'];
    await run(bin('kubectl-plumb'), ['component', 'build', 'page.ts', ...flags], { cwd });
    await world.kubectl(['apply', '--filename', join(cwd, 'page.yaml')]);
    const controller = await startControllerProcess({ executable: bin('plumb'), kubeconfig: world.cluster.kubeconfig });
    try {
      const stack = await world.stack('page', origin).apply({
        resources: { site: { type: 'acme:web:StaticPage', properties: { html: 'Hi' }, options: { version: '2.1.0' } } },
        outputs: { bucket: '${site.bucket}' },
      });
      expect((await stack.ready()).outputs?.bucket).toMatch(/^site-bucket-/);
    } finally {
      await controller.kill();
    }
  });
});

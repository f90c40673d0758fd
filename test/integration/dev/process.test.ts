import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { throwawayFolder } from '../../../dev/cleanup.ts';
import { fetchText } from '../../../dev/loopback.ts';
import { repositoryPath } from '../../../dev/paths.ts';
import { startDaemon } from '../../../dev/process.ts';
import { cached } from '../../../dev/tools/cache.ts';
import { controlPlaneTool } from '../../../dev/tools/control-plane.ts';
import { pythonPackage } from '../../../dev/tools/python.ts';
import { eventually } from '../../support/wait.ts';

async function emptyCache() {
  const folder = await throwawayFolder('cache');
  vi.stubEnv('XDG_CACHE_HOME', folder.path);
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await folder.remove();
  });
  return folder.path;
}

test('a server and a throwaway folder go when their parent is killed', async () => {
  const script = `
    import { throwawayFolder } from './dev/cleanup.ts';
    import { startMoto } from './dev/moto.ts';
    console.log(JSON.stringify([(await startMoto()).endpoint, (await throwawayFolder('orphan')).path]));`;
  const args = ['--import=tsx', '--input-type=module', '--eval', script];
  const parent = await startDaemon(process.execPath, args, { env: process.env, cwd: repositoryPath() });
  const [endpoint, folder] = await eventually(() => JSON.parse(/^\[.*/m.exec(parent.logs())[0]));
  await fetchText(`${endpoint}/moto-api/`);
  expect(existsSync(folder)).toBe(true);

  await parent.kill();
  await eventually(() => expect(fetchText(`${endpoint}/moto-api/`)).rejects.toThrow(/ECONNREFUSED/));
  await eventually(() => !existsSync(folder));
});

test('a server that exits while starting is reported with its output', async () => {
  const start = startDaemon('/bin/sh', ['-c', 'echo no such flag; exit 3'], { env: {}, probe: async () => false });
  await expect(start).rejects.toThrow(/exited \(3\)\nno such flag/);
});

test('two set-ups at once install a tool once, and a failed one is done again', async () => {
  await emptyCache();
  const install = vi.fn().mockRejectedValueOnce(new Error('interrupted')).mockResolvedValue(undefined);
  const tool = { key: 'tool-1', estimate: 'a moment', install };
  await expect(cached(tool)).rejects.toThrow('interrupted');
  const [first, second] = await Promise.all([cached(tool), cached(tool)]);
  expect(second).toBe(first);
  expect(install).toHaveBeenCalledTimes(2);
});

test('a missing Python is named, with how to get it', async () => {
  vi.stubEnv('PATH', await emptyCache());
  await expect(pythonPackage('moto', 'moto')).rejects.toThrow(/Missing prerequisite: python3.*apt install/);
});

test('a binary in KUBEBUILDER_ASSETS is preferred', async () => {
  const assets = await emptyCache();
  await writeFile(join(assets, 'etcd'), '');
  vi.stubEnv('KUBEBUILDER_ASSETS', assets);
  expect(await controlPlaneTool('etcd')).toBe(join(assets, 'etcd'));
});

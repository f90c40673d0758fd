import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { throwawayFolder } from '../../../dev/cleanup.ts';
import { connectHttp } from '../../../src/providers/http/connect.ts';
import { driveResource } from '../../support/provider-driver.ts';

async function startExample() {
  const folder = await throwawayFolder('rest-provider');
  const outfile = join(folder.path, 'main.mjs');
  await build({
    entryPoints: ['examples/rest-provider/main.ts'],
    alias: { 'plumbline/sdk': './src/sdk/serve-provider.ts' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    outfile,
  });
  const child = spawn(process.execPath, [outfile], {
    env: { PORT: '0', PROVIDER_TOKEN: 'example' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(async () => {
    child.kill();
    await folder.remove();
  });
  const [line] = (await once(child.stdout, 'data')) as [Buffer];
  return JSON.parse(line.toString()) as { service: string; provider: string };
}

test('the example provider manages a monitor in its REST service', async () => {
  const { service, provider } = await startExample();
  const monitors = async () => (await fetch(`${service}/monitors`)).json();
  const connection = await connectHttp({ package: 'uptime', url: provider, token: 'example' }, () => undefined);
  const inputs = { url: 'https://shop.example', intervalSeconds: 30 };
  const monitor = await driveResource(connection, 'uptime:index:Monitor', inputs);

  const { id } = await monitor.create();
  await monitor.create();
  expect(await monitors()).toMatchObject([{ id, ...inputs }]);
  expect(await monitor.drift()).toEqual([]);

  await fetch(`${service}/monitors/${id}`, { method: 'PATCH', body: '{"intervalSeconds": 900}' });
  expect(await monitor.drift()).toEqual([['intervalSeconds', 30, 900]]);
  await monitor.update({ url: inputs.url });
  expect(await monitors()).toMatchObject([{ intervalSeconds: 60 }]);

  await monitor.delete();
  expect([await monitors(), await monitor.read()]).toEqual([[], undefined]);
});

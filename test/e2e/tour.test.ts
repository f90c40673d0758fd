import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { fetchText } from '../../dev/loopback.ts';
import { repositoryPath } from '../../dev/paths.ts';

test('`npm start -- --once` shows outputs and drift, exits 0, and leaves no server behind', async () => {
  const { stdout } = await promisify(execFile)('npm', ['start', '--', '--once'], { cwd: repositoryPath() });
  expect(stdout).toMatch(/web +True +False +10 +Succeeded[^]*vpcId: vpc-[^]*firewall: Modified[^]*"fromPort":3389/);
  const urls = [...stdout.matchAll(/^(?:AWS endpoint|Metrics): +(http:\/\/127\.0\.0\.1:\S+)/gm)].map(([, url]) => url);
  expect(urls).toHaveLength(2);
  for (const url of urls) await expect(fetchText(url)).rejects.toThrow('ECONNREFUSED');
});

import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { delimiter, join } from 'node:path';
import { run } from '../process.ts';
import { cached } from './cache.ts';

/** Unpacks the distribution's packages. Installing them would take root, and start a system service. */
async function unpack(target: string): Promise<void> {
  const cwd = join(target, 'apt');
  await mkdir(join(cwd, 'lists/partial'), { recursive: true });
  const options = { cwd, env: process.env };
  const privately = ['-o', `Dir::State::Lists=${cwd}/lists`, '-o', `Dir::Cache=${cwd}`];
  const download = async (name: string): Promise<void> => {
    await run('apt-get', [...privately, 'download', name], options);
    const archive = (await readdir(cwd)).find((file) => file.startsWith(`${name}_`)) ?? name;
    await run('dpkg-deb', ['--extract', archive, target], options);
  };
  await run('apt-get', [...privately, 'update'], options);
  await download('prometheus');
  // Newer releases package it apart.
  if (!existsSync(join(target, 'usr/bin/promtool'))) await download('promtool');
  await rm(cwd, { recursive: true });
}

/** The path of the tool on the `PATH`, or else of Debian's, fetched on first use. */
export async function prometheusTool(name: 'prometheus' | 'promtool'): Promise<string> {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const installed = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (installed) return installed;
  const folder = await cached({
    key: `prometheus-${process.arch}`,
    estimate: 'under a minute',
    install: (target) =>
      unpack(target).catch((cause: unknown) => {
        const cure = 'Get them with `brew install prometheus` or from prometheus.io/download, onto the PATH.';
        throw new Error(`Missing prerequisite: prometheus and promtool, which apt could not fetch. ${cure}`, { cause });
      }),
  });
  return join(folder, 'usr/bin', name);
}

import { readFile } from 'node:fs/promises';
import { afterAll, afterEach, expect, inject, onTestFailed, beforeEach } from 'vitest';
import { parseAllDocuments } from 'yaml';
import type { ControllerOptions } from '../../dev/controller-process.ts';
import { repositoryPath } from '../../dev/paths.ts';
import { World, type WorldOptions } from '../../dev/world.ts';
import { STACKS } from '../../src/api/names.ts';
import { Informer } from '../../src/kube/informer.ts';
import { conventionFaults } from './status-conventions.ts';

export const HOME = 'plumbline-system';

/**
 * Everything that an end-to-end test file needs, with a running controller. Call it at the top level, with `await`.
 * Every status that the controller writes meanwhile is checked against the kstatus conventions.
 */
export async function useWorld({
  flags = [],
  ...options
}: Omit<WorldOptions, 'executable'> & { flags?: string[] } = {}) {
  // The emulator is consistent at once, so a short window keeps the tests of "gone" and of lost responses quick.
  const world = await World.start({
    ...options,
    executable: inject('plumb'),
    aws: { consistencyWindow: '1s', ...options.aws },
  });
  const faults = new Set<string>();
  const watcher = new Informer<any, true>(
    world.client,
    { resource: STACKS },
    {
      keep: (stack) => (
        conventionFaults(stack).forEach((fault) => faults.add(`${stack.metadata.name}: ${fault}`)),
        true
      ),
      onChange: () => undefined,
      onError: () => undefined,
    },
  );
  watcher.start();
  const extended = Object.assign(world, {
    controller: await world.startController({ flags }),
    /** Kills the controller, unless it has ended, does something while none runs, and starts another. */
    async restart(meanwhile?: () => unknown, options: Partial<ControllerOptions> = {}) {
      await extended.controller.kill();
      await meanwhile?.();
      extended.controller = await world.startController({ flags, ...options });
    },
  });
  beforeEach(() => onTestFailed(() => console.log(extended.controller.logs().slice(-4000))));
  afterEach(() => {
    world.proxy.reset();
    const found = [...faults];
    faults.clear();
    expect(found).toEqual([]);
  });
  afterAll(async () => {
    watcher.stop();
    await world.stop();
  });
  return extended;
}

/** The documents of a manifest in the repository. */
export async function manifests(path: string): Promise<any[]> {
  return parseAllDocuments(await readFile(repositoryPath(path), 'utf8')).map((document) => document.toJS());
}

export function condition(status: { conditions?: any[] }, type: string) {
  return status.conditions?.find((candidate) => candidate.type === type);
}

export function object(kind: string, name: string, rest: object = {}, namespace: string | null = 'default') {
  const core = ['Secret', 'ConfigMap', 'Namespace', 'ServiceAccount'].includes(kind);
  const apiVersion = core ? 'v1' : kind.includes('Role') ? 'rbac.authorization.k8s.io/v1' : 'plumbline.dev/v1alpha1';
  const clusterScoped = kind === 'Namespace' || kind === 'Policy' || namespace === null;
  return { apiVersion, kind, metadata: { name, ...(!clusterScoped && { namespace }) }, ...rest };
}

/** The value of the first series with this name and these labels. */
export function sample(metrics: string, name: string, labels: Record<string, string> = {}) {
  const wanted = Object.entries(labels).map(([label, value]) => `${label}=${JSON.stringify(value)}`);
  const line = metrics
    .split('\n')
    .find((text) => text.startsWith(`${name}{`) && wanted.every((pair) => text.includes(pair)));
  return line === undefined ? undefined : Number(line.slice(line.lastIndexOf(' ')));
}

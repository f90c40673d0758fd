import { readFile } from 'node:fs/promises';
import { stringify } from 'yaml';
import { COMPONENTS, GROUP, POLICIES, PROVIDERS, STACKS } from '../../src/api/names.ts';
import { repositoryPath } from '../paths.ts';

const FOLDER = 'examples/gitops/argocd';

/** A patch for Argo CD's ConfigMap, which takes a health check for each kind. */
export async function argoCdFiles(): Promise<Record<string, string>> {
  const script = await readFile(repositoryPath(FOLDER, 'health.lua'), 'utf8');
  const keys = [STACKS, COMPONENTS, PROVIDERS, POLICIES].map(
    ({ kind }) => `resource.customizations.health.${GROUP}_${kind}`,
  );
  const data = Object.fromEntries(keys.map((key) => [key, script]));
  const patch = { apiVersion: 'v1', kind: 'ConfigMap', metadata: { name: 'argocd-cm' }, data };
  const header = '# Generated from health.lua by `npm run generate`.\n';
  return { [`${FOLDER}/argocd-cm.yaml`]: header + stringify(patch, { lineWidth: 0 }) };
}

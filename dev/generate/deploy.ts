import { basename } from 'node:path';
import { DEFAULT_NAMESPACE } from '../../src/api/names.ts';
import { CHART, renderChart } from '../tools/helm.ts';
import { chartValuesSchema } from './chart-values.ts';
import { crdFiles } from './crds.ts';
import { dashboard } from './dashboard.ts';

const NAMESPACE = `apiVersion: v1
kind: Namespace
metadata:
  name: ${DEFAULT_NAMESPACE}
  labels:
    pod-security.kubernetes.io/enforce: restricted
`;

const json = (value: object): string => `${JSON.stringify(value, undefined, 2)}\n`;

async function plainManifests(): Promise<string> {
  const rendered = await renderChart({ crds: { install: false } });
  const withoutHelm = rendered.replace(/^(# Source: .*| +app\.kubernetes\.io\/managed-by: Helm|)\n/gm, '');
  return `# Generated from charts/plumbline by \`npm run generate\`.\n${NAMESPACE}${withoutHelm}`;
}

/** Helm and Kustomize read no file outside their own folder, so each has a copy of the CRDs. */
export async function deployFiles(): Promise<Record<string, string>> {
  const crds = Object.entries(crdFiles());
  return {
    ...Object.fromEntries(crds.map(([path, content]) => [`${CHART}/files/crds/${basename(path)}`, content])),
    [`${CHART}/values.schema.json`]: json(chartValuesSchema()),
    [`${CHART}/files/dashboard.json`]: json(dashboard()),
    'deploy/crds.yaml': crds.map(([, content]) => content).join('---\n'),
    'deploy/plumbline.yaml': await plainManifests(),
  };
}

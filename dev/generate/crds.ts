import { stringify } from 'yaml';
import { customResourceDefinitions } from '../../src/api/crds.ts';

export function crdFiles(): Record<string, string> {
  const header = '# Generated from src/api by `npm run generate`.\n';
  const options = { version: '1.1', aliasDuplicateObjects: false, lineWidth: 120 } as const;
  return Object.fromEntries(
    customResourceDefinitions().map((crd) => [`crds/${crd.metadata.name}.yaml`, header + stringify(crd, options)]),
  );
}

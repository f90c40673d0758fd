import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { buildComponent } from '../../../src/sdk/build/index.ts';
import { run, type World } from '../program/harness.ts';

const file = fileURLToPath(new URL('cases.ts', import.meta.url));
const { manifest } = await buildComponent(file, { version: '1.0.0' });

export const cases = { namespace: 'team', name: 'cases', spec: manifest.spec };

/** Where an error of this case should point. */
export function lineOf(scenario: string) {
  const lines = readFileSync(file, 'utf8').split('\n');
  return `cases.ts:${lines.findIndex((line) => line.endsWith(`// ${scenario}`)) + 1}`;
}

interface Setting extends World {
  inputs?: object;
  /** Further fields of the instance's entry. */
  entry?: object;
}

/** Runs a case as the instance `it`, beside the secret `pw` and the resource `vpc`. Its outputs are under `it`. */
export function runCase(scenario: string, { inputs, entry, components = [], ...world }: Setting = {}) {
  const it = { type: 'acme:x:Cases', properties: { scenario, ...inputs }, ...entry };
  return run(
    {
      config: { pw: { value: 'hunter2', secret: true } },
      providers: { acme: 'acme' },
      resources: { vpc: { type: 'aws:ec2:Vpc' }, it },
      outputs: { it: '${it}' },
    },
    { ...world, components: [cases, ...components] },
  );
}

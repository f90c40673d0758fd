import { PROVIDER_CONFIG } from '../../program/syntax/stack.ts';
import { isMap, own, put, type Json, type JsonMap } from '../../values/value.ts';
import type { Finding } from '../review/findings.ts';
import type { Project, PulumiFile } from './project.ts';

const DECLARING = ['type', 'default', 'value', 'secret', 'description', 'items'];

function isEncrypted(value: Json): boolean {
  if (isMap(value) && typeof value.secure === 'string' && Object.keys(value).length === 1) return true;
  return typeof value === 'object' && value !== null && Object.values(value).some(isEncrypted);
}

function declarationOf(given: Json): JsonMap {
  return isMap(given) && DECLARING.some((field) => Object.hasOwn(given, field)) ? given : { value: given };
}

/** The project's config declarations, with the stack's values. What Pulumi encrypted is to come from the Secret. */
export function convertConfig(project: Project, secretName: string, findings: Finding[]): JsonMap {
  const config: Record<string, JsonMap> = {};
  const secretKeys: string[] = [];

  function* entriesOf(file: PulumiFile | undefined, block: string): Generator<[string, Json]> {
    const entries = file?.value[block];
    for (const [written, value] of Object.entries(isMap(entries) ? entries : {})) {
      const key = written.startsWith(`${project.name}:`) ? written.slice(project.name.length + 1) : written;
      if (!/^(aws|kubernetes|pulumi):/.test(key) || Object.hasOwn(PROVIDER_CONFIG, key)) yield [key, value];
      else {
        const cure = key.startsWith('aws:') ? '; settings and credentials belong to a Provider' : '';
        findings.push({ severity: 'warning', ...file?.locate([block, written]), message: `${key} is left out${cure}` });
      }
    }
  }

  for (const file of new Set([project.settings, project.program])) {
    for (const block of ['configuration', 'config']) {
      for (const [key, given] of entriesOf(file, block))
        put(config, key, { ...own(config, key), ...declarationOf(given) });
    }
  }
  for (const [key, value] of entriesOf(project.stack?.file, 'config')) {
    const { value: _, ...declared } = own(config, key) ?? {};
    if (!isEncrypted(value)) put(config, key, { ...declared, value });
    else {
      const secretKey = key.replace(/[^\w.-]/g, '.');
      const nested = !isMap(value) || typeof value.secure !== 'string';
      const type = nested && { type: Array.isArray(value) ? 'array' : 'object' };
      put(config, key, { ...type, ...declared, valueFrom: { secretKeyRef: { name: secretName, key: secretKey } } });
      secretKeys.push(secretKey);
    }
  }
  if (secretKeys.length > 0) {
    const command = `kubectl create secret generic ${secretName} ${secretKeys.map((key) => `--from-literal=${key}=...`).join(' ')}`;
    findings.push({
      severity: 'warning',
      message: `encrypted values are not carried over; \`pulumi config get\` prints each, for:\n${command}`,
    });
  }
  if (project.stack?.file.value.environment) {
    const message = 'ESC environments are not read; give their values in config';
    findings.push({ severity: 'warning', ...project.stack.file.locate(['environment']), message });
  }
  return config;
}

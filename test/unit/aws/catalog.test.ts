import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { awsCatalog } from '../../../src/providers/aws/catalog.ts';
import type { Properties, Schema } from '../../../src/providers/schema.ts';
import type { Table } from '../../support/conformance/table.ts';

function undescribed(properties: Properties, prefix: string): string[] {
  const below = (schema: Schema, name: string): string[] => {
    if (schema.type === 'array') return below(schema.items, name);
    return schema.type === 'object' ? undescribed(schema.properties, name) : [];
  };
  return Object.entries(properties).flatMap(([name, schema]) => [
    ...(schema.description ? [] : [`${prefix}.${name}`]),
    ...below(schema, `${prefix}.${name}`),
  ]);
}

it('has a conformance table for every type', async () => {
  const folder = new URL('../../integration/aws/tables/', import.meta.url);
  const files = await Promise.all(readdirSync(folder).map((file) => import(new URL(file, folder).pathname)));
  const covered = files.flatMap((file: { default?: Table[] }) => file.default ?? []).map((table) => table.type);
  expect(awsCatalog.resourceTokens.filter((token) => !covered.includes(token))).toEqual([]);
});

it('lists each type under its own token, and describes every property', async () => {
  const types = await Promise.all([
    ...awsCatalog.resourceTokens.map((token) => awsCatalog.resourceType(token)),
    ...awsCatalog.functionTokens.map((token) => awsCatalog.functionType(token)),
  ]);
  expect(types.map((type) => type?.token)).toEqual([...awsCatalog.resourceTokens, ...awsCatalog.functionTokens]);
  expect(types.flatMap((type) => undescribed({ ...type!.inputs, ...type!.outputs }, type!.token))).toEqual([]);
});

it('knows older spellings, and nothing that merely every object has', async () => {
  expect((await awsCatalog.functionType('aws:index:getAmi'))?.token).toBe('aws:ec2:getAmi');
  expect(await awsCatalog.resourceType('constructor')).toBeUndefined();
  expect(await awsCatalog.resourceType('aws:ec2:Nothing')).toBeUndefined();
});

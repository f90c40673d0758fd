import * as z from 'zod';
import { objectName } from '../../api/common.ts';
import { componentSpec } from '../../api/component.ts';
import { API_VERSION, GROUP } from '../../api/names.ts';
import { policySpec } from '../../api/policy.ts';
import { providerSpec } from '../../api/provider.ts';
import { stackSpec } from '../../api/stack.ts';
import type { Keys } from '../../manifest/documents.ts';
import type { Manifest } from '../../manifest/read.ts';
import { formatKeys } from '../../values/problem.ts';
import { didYouMean } from '../../values/suggest.ts';
import { isMap, mapValues, own, type JsonMap } from '../../values/value.ts';

const SPECS: Record<string, z.ZodObject> = {
  Stack: stackSpec,
  Component: componentSpec,
  Provider: providerSpec,
  Policy: policySpec,
};
const PROGRAM_BLOCKS = ['config', 'inputs', 'variables', 'resources', 'outputs'];

const texts = z.record(z.string(), z.string()).optional();
const envelope = z.strictObject({
  apiVersion: z.literal(API_VERSION),
  kind: z.string(),
  metadata: z.looseObject({
    name: objectName,
    namespace: objectName.max(63).optional(),
    labels: texts,
    annotations: texts,
  }),
  spec: z.looseObject({}),
  status: z.unknown().optional(),
});

type Report = (keys: Keys, message: string) => void;

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is required';
  if (issue.code === 'invalid_value') {
    const choices = issue.values.map(String);
    return `must be ${choices.join(' or ')}${typeof issue.input === 'string' ? didYouMean(issue.input, choices) : ''}`;
  }
  if (issue.code === 'invalid_format') return `must match the pattern ${String(issue.pattern)}`;
  if (issue.code === 'unrecognized_keys') {
    // The message carries the known fields to `check`, which makes a finding for each stray one.
    return issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape).join(', ') : '';
  }
  if (issue.code !== 'invalid_type') return undefined;
  if (issue.expected === 'string') return `must be text${typeof issue.input === 'object' ? '' : '; put it in quotes'}`;
  const wanted = { object: 'a map', record: 'a map', array: 'a list', boolean: 'true or false, without quotes' };
  return `must be ${own(wanted, issue.expected) ?? `a ${issue.expected}`}`;
}

/** Reports every issue, and gives the top-level fields that have one. */
function check(schema: z.ZodType, value: unknown, prefix: Keys, report: Report): Set<string | number | undefined> {
  const faulty = new Set<string | number | undefined>();
  for (const issue of schema.safeParse(value, { error: describe }).error?.issues ?? []) {
    const path = issue.path as (string | number)[];
    const strays = issue.code === 'unrecognized_keys' ? issue.keys : [undefined];
    for (const stray of strays) {
      const keys = [...prefix, ...path, ...(stray === undefined ? [] : [stray])];
      const cure = stray && (didYouMean(stray, issue.message.split(', ')) || `; the fields here are ${issue.message}`);
      report(keys, `${formatKeys(keys)}: ${stray === undefined ? issue.message : `unknown field${cure}`}`);
      faulty.add(keys[prefix.length]);
    }
  }
  return faulty;
}

export function isOurs({ object: { apiVersion } }: Manifest): boolean {
  const [group = ''] = apiVersion.split('/');
  // A slip in the group must not make a Stack pass for another project's.
  return group.startsWith('plumbline') || didYouMean(group, [GROUP]) !== '';
}

/**
 * Checks one of our objects as the API server would, and gives its spec with the defaults. Faulty fields are left out,
 * so that the rest can still be checked. Undefined when nothing usable is left.
 */
export function admit({ object }: Manifest, report: Report): JsonMap | undefined {
  const schema = own(SPECS, object.kind);
  if (!schema) {
    const kinds = Object.keys(SPECS);
    report(['kind'], `unknown kind${didYouMean(object.kind, kinds) || `; the kinds are ${kinds.join(', ')}`}`);
    return undefined;
  }
  const faultyParts = check(envelope, object, [], report);
  if (!isMap(object.spec)) return undefined;
  const faulty = check(schema, object.spec, ['spec'], report);
  const sound = mapValues(object.spec, (value, key) => (faulty.has(key) ? undefined : value));
  const parsed = schema.safeParse(sound);
  if (!parsed.success || faultyParts.has('metadata')) return undefined;
  // The blocks stay as written: zod would drop a key named __proto__.
  const blocks = mapValues(sound, (value, key) => (PROGRAM_BLOCKS.includes(key) ? value : undefined));
  return { ...(parsed.data as JsonMap), ...blocks };
}

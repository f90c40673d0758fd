import * as z from 'zod';
import { formatKeys } from '../../values/problem.ts';
import { isMap, type Json, type JsonMap } from '../../values/value.ts';
import type { Schema } from '../schema.ts';

/** The messages of the http provider protocol, for both of its ends. docs/http-providers.md describes it. */
export const PROTOCOL_VERSION = 1;

const name = z.string().regex(/^[A-Za-z][\w-]{0,99}$/, 'must be a letter followed by letters, digits, "_" or "-"');
const text = z.string().max(2000);
const id = z.string().min(1).max(1000);
/** Checked, not copied, so that `__proto__` stays a key. */
const jsonMap = z.custom<JsonMap>((value) => isMap(value), 'must be an object');
const flag = z.boolean().optional();

const traits = {
  description: text.optional(),
  default: z.custom<Json>().optional(),
  required: flag,
  replaces: flag,
  secret: flag,
  computed: flag,
  writeOnly: flag,
};

const property: z.ZodType<Schema> = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.strictObject({ ...traits, type: z.literal('string'), enum: z.array(text).optional() }),
    z.strictObject({
      ...traits,
      type: z.enum(['integer', 'number']),
      min: z.number().optional(),
      max: z.number().optional(),
    }),
    z.strictObject({ ...traits, type: z.literal('boolean') }),
    z.strictObject({ ...traits, type: z.literal('json') }),
    z.strictObject({ ...traits, type: z.literal('any') }),
    z.strictObject({ ...traits, type: z.literal('array'), items: property, set: flag }),
    z.strictObject({ ...traits, type: z.literal('map'), values: property, partial: flag }),
    z.strictObject({ ...traits, type: z.literal('object'), properties: z.record(name, property), open: flag }),
  ]),
);

const topLevel = z
  .record(name, property)
  .refine((properties) => !Object.hasOwn(properties, 'id'), 'must not declare "id", which every resource has');

const typeDescription = z
  .strictObject({
    description: text.default(''),
    inputs: topLevel,
    outputs: topLevel.default({}),
    holdsData: flag,
    naming: z.strictObject({ property: name, maxLength: z.int().min(20).max(1000), lowercase: flag }).optional(),
    uniqueKey: z.array(name).min(1).optional(),
    timeoutMinutes: z.number().positive().max(1440).optional(),
    keepsOwner: flag,
  })
  .refine(
    ({ inputs, naming, uniqueKey = [] }) =>
      [...uniqueKey, ...(naming ? [naming.property] : [])].every((key) => Object.hasOwn(inputs, key)),
    'naming and uniqueKey must name inputs',
  );

export const schemaAnswer = z.strictObject({
  protocol: z.literal(PROTOCOL_VERSION),
  location: z.string().min(1).max(200).optional(),
  consistencySeconds: z.number().min(0).max(600).default(0),
  resources: z.record(
    z.string().regex(/^[A-Za-z][\w.-]{0,62}:[A-Za-z]\w{0,62}$/, 'must look like "module:Type"'),
    typeDescription,
  ),
});

const owner = z.object({ installation: text, stack: text, path: text, instance: text, released: flag });
const resource = z.object({ id, properties: jsonMap, owner: owner.optional() });
const call = z.object({ type: text, stack: z.object({ namespace: text, name: text }), owner });
const known = call.extend({ id, inputs: jsonMap, properties: jsonMap });
const wanted = call.extend({ inputs: jsonMap });
const one = z.object({ resource });
const many = z.object({ resources: z.array(resource) });

export const operations = {
  create: { request: wanted, answer: one },
  read: { request: known, answer: z.object({ resource: resource.nullable() }) },
  update: { request: known.extend({ previous: jsonMap, changed: z.array(text), finishing: z.boolean() }), answer: one },
  delete: { request: known, answer: z.object({ deleted: z.boolean() }) },
  find: { request: wanted, answer: many },
  discover: { request: wanted, answer: many },
  setOwner: { request: known, answer: z.object({}) },
};

export const pendingAnswer = z.object({ pending: z.string() });

export const errorAnswer = z.object({
  error: z.object({
    message: z.string(),
    kind: z.enum(['throttled', 'transient', 'unknown', 'notFound', 'terminal']).optional(),
  }),
});

export type Operation = keyof typeof operations;
export type RequestOf<O extends Operation> = z.infer<(typeof operations)[O]['request']>;
export type AnswerOf<O extends Operation> = z.infer<(typeof operations)[O]['answer']>;
export type ProviderSchema = z.infer<typeof schemaAnswer>;
export type TypeDescription = z.infer<typeof typeDescription>;

export function isWrite(operation: Operation | 'schema'): boolean {
  return ['create', 'update', 'delete', 'setOwner'].includes(operation);
}

/** The places and causes, without the values. */
export function describeIssues({ issues }: z.ZodError): string {
  return issues
    .slice(0, 5)
    .map((issue) => {
      const cause = issue.code === 'invalid_key' ? (issue.issues[0]?.message ?? issue.message) : issue.message;
      const place = formatKeys(issue.path.filter((key) => typeof key !== 'symbol'));
      return place ? `${place}: ${cause}` : cause;
    })
    .join('; ');
}

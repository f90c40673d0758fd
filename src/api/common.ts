import * as z from 'zod';
import { DURATION_PATTERN } from '../values/duration.ts';
import type { Json, JsonMap } from '../values/value.ts';

const PRESERVED = { 'x-kubernetes-preserve-unknown-fields': true };
/** Keeps server-side apply from listing every key in `managedFields`, which would nearly double a large object. */
export const ATOMIC = { 'x-kubernetes-map-type': 'atomic' };

/** A map that the API server leaves alone, so that the controller can report a mistake in it. */
export function block(description: string, extra: object = {}): z.ZodType<JsonMap> {
  return z.record(z.string(), z.custom<Json>()).meta({ description, ...PRESERVED, ...extra });
}

export const anyValue = z.custom<Json>().meta(PRESERVED);
export const duration = z.string().max(32).regex(DURATION_PATTERN);
export const objectName = z
  .string()
  .max(253)
  .regex(/^[a-z0-9]([a-z0-9.-]*[a-z0-9])?$/);
export const namespaceList = z.array(z.string().regex(/^(\*|[a-z0-9]([a-z0-9-]*[a-z0-9])?)$/));

const condition = z.object({
  type: z.string(),
  status: z.enum(['True', 'False', 'Unknown']),
  reason: z.string(),
  message: z.string(),
  observedGeneration: z.int().optional(),
  lastTransitionTime: z.string(),
});

export type Condition = z.infer<typeof condition>;

export const statusFields = {
  observedGeneration: z.int().optional().describe('The generation that this status is about; -1 until one was seen.'),
  conditions: z.array(condition).optional().describe('Ready, Reconciling and Stalled follow the kstatus rules.'),
};

export interface Metadata {
  name: string;
  namespace?: string;
  uid?: string;
  resourceVersion?: string;
  generation?: number;
  deletionTimestamp?: string;
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  finalizers?: string[];
}

/** An object as the API server gives it, defaults filled in. */
export interface Stored<Spec extends z.ZodType, Status extends z.ZodType> {
  apiVersion?: string;
  kind?: string;
  metadata: Metadata;
  spec: z.output<Spec>;
  status?: z.output<Status>;
}

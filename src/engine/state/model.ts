import type { JsonMap, Secret, ValueMap } from '../../values/value.ts';
import type { DriftPolicy } from '../goal.ts';
import type { Action } from '../policy-check.ts';

/** Where a resource lives, and the Provider that last reached it. */
export interface ProviderBinding {
  /** `namespace/name`. Absent for packages that need no Provider. */
  ref?: string;
  overrides?: JsonMap;
  location: string;
}

/**
 * - `pending`: a create may have been sent, and no id is known.
 * - `incomplete`: the id is known, and the create is not finished.
 * - `deleting`: a delete or a release may have been sent.
 */
export type Phase = 'pending' | 'incomplete' | 'live' | 'deleting';

/** The options that must hold when no program runs: in a drift check or a destroy. */
interface StoredOptions {
  protect?: boolean;
  retainOnDelete?: boolean;
  /** An instance. */
  deletedWith?: string;
  ignoreChanges?: string[];
  secretOutputs?: string[];
  drift?: DriftPolicy;
  deleteTimeoutMs?: number;
}

/** One incarnation of a resource. A path has several during a replacement. Records are replaced, never mutated. */
export interface ResourceRecord {
  instance: string;
  path: string;
  type: string;
  phase: Phase;
  provider: ProviderBinding;
  id?: string | Secret;
  /** What the manifest declared at the last apply. */
  inputs: ValueMap;
  /** What was last read from the cloud. Drift is how this departs from `inputs`. */
  outputs: ValueMap;
  /** Instances, not paths: an old subnet keeps the old VPC alive, and not the new one. */
  dependsOn: string[];
  options: StoredOptions;
  holdsData?: boolean;
  /** The generated name, until the id is known. */
  name?: string | Secret;
  /** The properties of an update that was begun and not seen to end. `null` for a removal. */
  attempted?: ValueMap;
  /** Seconds since the epoch. Reads soon after a write are not trusted. */
  writtenAt?: number;
  /** Replaced, and only waiting for its delete. */
  retired?: boolean;
  /** Read by `get`, never managed. */
  external?: boolean;
  /** Confirmed to be deleted behind our back. */
  gone?: boolean;
  /** Its ownership marks do not yet name this Stack, path and instance. */
  unmarked?: boolean;
  /** An administrator asked to drop it: released if it can be reached, dropped either way. Goes with `retired`. */
  forgotten?: boolean;
  /** The `import` or `get` id as written, which need not be the id that the cloud reports. */
  requestedId?: string | Secret;
}

interface StoredLookup {
  /** The hash of the program that it ran for. */
  program: string;
  location: string;
  outputs: ValueMap;
}

/** A create that may have been sent twice, or given up: what turns up later with its instance id is a duplicate. */
export interface Sweep {
  record: ResourceRecord;
  /** Seconds since the epoch. */
  since: number;
  /** A released resource, which no record protects any more. */
  keep?: string | Secret;
}

/** What an approval allows for one path, or for one instance. */
export interface Grant {
  action: Action | 'release';
  /** A keyed hash of the inputs that were known. */
  inputs?: string;
  unknown?: string[];
  /** A keyed hash of the id to import. */
  source?: string;
}

export interface StateMeta {
  /** Set once the search for resources from a lost state is over. */
  started?: boolean;
  /** That search found some, and not all are imported yet. */
  recovering?: boolean;
  /** New after each completed apply, so that no plan id comes twice. */
  lastApply?: string;
  approval?: { plan: string; spec: string; corrects?: boolean };
  /** The version last used for each Component type and range. */
  components?: Record<string, string>;
}

/** State is a set of keyed entries, so that a store can write only those that changed. */
export interface Tables {
  resource: ResourceRecord;
  lookup: StoredLookup;
  sweep: Sweep;
  grant: Grant;
  /** One entry, keyed by the empty text; so is `outputs`. */
  meta: StateMeta;
  outputs: ValueMap;
}

export type Table = keyof Tables;

export const STATE_VERSION = 1;

/** State that must not be used, nor written over. */
export class UnreadableState extends Error {}

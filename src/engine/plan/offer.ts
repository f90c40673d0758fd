import type { ResourceType } from '../../providers/contract.ts';
import { withDefaults } from '../../providers/defaults.ts';
import {
  hasSecret,
  isMap,
  mapValues,
  own,
  put,
  reveal,
  Secret,
  UNKNOWN,
  type Value,
  type ValueMap,
} from '../../values/value.ts';
import { changedProperties } from '../diff.ts';
import type { Offered } from '../goal.ts';
import { observe, secretMarker, type SecretSources } from '../observation.ts';
import type { ResourceRecord } from '../state/model.ts';
import { keptRecord } from './kept-record.ts';
import { newRecord } from './record-of-want.ts';
import { deletedFirstBy, type GoalStep, type Want } from './step.ts';

/** For a goal whose type is not known. */
export const ALL_UNKNOWN: Offered = { outputs: { id: UNKNOWN }, fallback: UNKNOWN };

/** Kinds of value to which the cloud adds keys of its own. */
function grows(type: ResourceType, name: string): boolean {
  const kind = own(type.inputs, name)?.type ?? 'any';
  return kind === 'object' || kind === 'any';
}

function merged(live: Value | undefined, declared: Value): Value {
  if (live instanceof Secret || declared instanceof Secret)
    return new Secret(merged(reveal(live ?? null), reveal(declared)));
  if (Array.isArray(live) && Array.isArray(declared)) return declared.map((item, index) => merged(live[index], item));
  if (!isMap(live) || !isMap(declared)) return declared;
  return { ...live, ...mapValues(declared, (value, key) => merged(own(live, key), value)) };
}

export function offerUnknown(type: ResourceType, sources: SecretSources = { inputs: {}, options: {} }): Offered {
  const mark = secretMarker(type, sources);
  const outputs = mapValues({ ...type.inputs, ...type.outputs }, (_, name) => mark(UNKNOWN, name));
  return { outputs: { ...outputs, id: UNKNOWN }, fallback: type.openInputs ? UNKNOWN : undefined };
}

/** Expressions see declared properties as declared, so that drift in one resource is never an edit to another. */
export function offerRecord(type: ResourceType, record: ResourceRecord): Offered {
  const absent = mapValues({ ...type.inputs, ...type.outputs }, (schema) => schema.default ?? null);
  const declared = mapValues(record.inputs, (value, name) => {
    const live = own(record.outputs, name);
    if (grows(type, name)) return merged(live, value);
    const offered = own(type.outputs, name) && live !== undefined ? live : value;
    return hasSecret(live) ? new Secret(offered) : offered;
  });
  const outputs = { ...absent, ...record.outputs, ...declared, id: record.id ?? UNKNOWN };
  return { outputs, fallback: type.openInputs ? null : undefined };
}

function offerNew(want: Want, echo: boolean): Offered {
  const { type, inputs } = want;
  const sources = newRecord(want, '');
  const offered = offerUnknown(type, sources);
  const mark = secretMarker(type, sources);
  for (const [name, value] of Object.entries(echo ? inputs : {})) {
    if (!grows(type, name) && !own(type.outputs, name)) put(offered.outputs, name, mark(value, name));
  }
  return offered;
}

function offerUpdated(want: Want, record: ResourceRecord, applied: ValueMap, changed: Set<string>): Offered {
  const { type } = want;
  const kept = keptRecord(want, record, applied, () => undefined);
  const offered = offerRecord(type, kept);
  const mark = secretMarker(type, kept);
  const unsure = [...changed].filter(
    (name) => !Object.hasOwn(withDefaults(type, applied), name) || own(type.outputs, name),
  );
  const unread =
    record.phase === 'live' ? [] : Object.keys(offered.outputs).filter((name) => offered.outputs[name] === null);
  for (const name of [...unsure, ...unread, ...(type.unstableOutputs?.(changed) ?? [])]) {
    // The keys that are there stay readable, as an object's name does when its labels change.
    if (!unsure.includes(name) || !grows(type, name) || !Object.hasOwn(applied, name))
      put(offered.outputs, name, mark(UNKNOWN, name));
  }
  for (const name of changed) {
    const fallback = own(type.inputs, name)?.default;
    if (!Object.hasOwn(applied, name) && fallback !== undefined) put(offered.outputs, name, fallback);
  }
  return offered;
}

/** What the resource will offer once the step is done, as far as that is certain. */
export function predict(step: GoalStep): Offered {
  const { want } = step;
  switch (step.action) {
    case 'same':
      return offerRecord(
        want.type,
        keptRecord(want, step.record, step.applied, () => undefined),
      );
    case 'create':
    case 'replace': {
      // Whatever hangs on a resource that is deleted first, or was lost, goes with it, even where the name stays.
      const lost = step.action === 'create' && step.record !== undefined;
      return offerNew(want, !lost && deletedFirstBy(step).length === 0);
    }
    case 'update': {
      const changed = new Set([...changedProperties(step.diff.changes), ...Object.keys(step.record.attempted ?? {})]);
      return offerUpdated(want, step.record, step.diff.applied, changed);
    }
    case 'import': {
      if (!step.adoption) return offerNew(want, true);
      const record = observe(want.type, { ...newRecord(want, ''), phase: 'live' }, step.adoption.observed);
      return offerUpdated(want, record, step.diff.applied, changedProperties(step.diff.changes));
    }
    case 'read':
      if (step.likelySame && step.record) return offerRecord(want.type, step.record);
      if (!step.observed) return offerUnknown(want.type);
      return offerRecord(want.type, observe(want.type, { ...newRecord(want, ''), inputs: {} }, step.observed));
  }
}

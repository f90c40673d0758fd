import { hasSecret, mapValues, own, Secret, type ValueMap } from '../../values/value.ts';
import { idOf } from '../handle.ts';
import { markId, secretMarker } from '../observation.ts';
import type { ResourceRecord } from '../state/model.ts';
import { declaredParts, type InstanceAt } from './record-of-want.ts';
import type { Want } from './step.ts';

/** An existing record, brought up to date with the manifest without any change to the resource. */
export function keptRecord(
  want: Want,
  record: ResourceRecord,
  inputs: ValueMap,
  instanceAt: InstanceAt,
): ResourceRecord {
  const moved = record.path !== want.goal.path && want.type.setOwner !== undefined && !record.external;
  const kept: ResourceRecord = {
    ...record,
    ...declaredParts(want, instanceAt, record.provider.location),
    inputs,
    unmarked: record.unmarked ?? (moved || undefined),
    requestedId: want.goal.get || want.goal.options.import !== undefined ? record.requestedId : undefined,
  };
  // Marks are only added here. The next read takes off those that no longer hold.
  const mark = secretMarker(want.type, kept);
  const outputs = mapValues(record.outputs, (value, name) => (value instanceof Secret ? value : mark(value, name)));
  const turnedSecret = Object.keys(inputs).some(
    (name) => hasSecret(inputs[name]) && !hasSecret(own(record.inputs, name)),
  );
  const id = turnedSecret && typeof record.id === 'string' ? markId(want.type, kept, idOf(record)) : record.id;
  return { ...kept, outputs, id };
}

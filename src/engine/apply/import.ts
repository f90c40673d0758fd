import type { Observed } from '../../providers/contract.ts';
import { mapValues, own } from '../../values/value.ts';
import { changedProperties } from '../diff.ts';
import { observe } from '../observation.ts';
import { newInstance } from '../ownership.ts';
import { handleOf, newRecord } from '../plan/record-of-want.ts';
import type { Adoption, ImportStep } from '../plan/step.ts';
import type { ResourceRecord } from '../state/model.ts';
import { checkParents, Replan } from './operation.ts';
import { claim, updateResource, type Work } from './update.ts';

/** A rediscovered resource keeps the instance id that it carries, so its marks need no write. */
function adopted({ run, want, instanceAt }: Work, observed: Observed, rediscovered: boolean): ResourceRecord {
  const carried = rediscovered ? observed.owner?.instance : undefined;
  const instance =
    carried !== undefined && /^[0-9a-f]{24}$/.test(carried) && !run.state.record(carried) ? carried : newInstance();
  const record = observe(want.type, { ...newRecord(want, instance, instanceAt), phase: 'live' }, observed);
  const marks = handleOf(run, want).owner(record);
  const marked = observed.owner?.instance === marks.instance && observed.owner.path === marks.path;
  return { ...record, requestedId: want.goal.options.import, unmarked: (want.type.setOwner && !marked) || undefined };
}

/** Stores the resource as it is, claims it, and then applies the manifest to it like any edit. */
export async function importResource(
  work: Work,
  { diff }: ImportStep,
  { observed, rediscovered }: Adoption,
  install: (record: ResourceRecord) => ResourceRecord,
): Promise<ResourceRecord> {
  const { run, want } = work;
  const handle = handleOf(run, want);
  const found = adopted(work, observed, rediscovered !== undefined);
  await checkParents(run, handle, found);
  const changed = changedProperties(diff.changes);
  const inputs = mapValues(diff.applied, (value, name) => (changed.has(name) ? own(found.outputs, name) : value));
  const replaces = diff.changes.some((change) => change.replaces);
  // Should the process die before the update, these are still to be written, though they are no edit any more.
  const attempted = mapValues(diff.applied, (value, name) => (changed.has(name) && !replaces ? value : undefined));
  const stored = install({ ...found, inputs, attempted: Object.keys(attempted).length > 0 ? attempted : undefined });
  for (const extra of rediscovered?.extras ?? []) {
    const record = adopted(work, extra, true);
    run.state.put({
      ...record,
      inputs: {},
      options: { ...record.options, protect: undefined },
      unmarked: undefined,
      retired: true,
    });
  }
  run.fresh.add(stored.instance);
  const record = await claim(run, handle, stored);
  if (replaces) throw new Replan('it was imported as it is, and differs in what cannot change in place');
  return changed.size > 0 ? updateResource(work, record, diff) : record;
}

import { matches } from '../../providers/compare.ts';
import type { Observed, ResourceType } from '../../providers/contract.ts';
import { kindOf, ProviderError } from '../../providers/errors.ts';
import { childSchema, inputsSchema } from '../../providers/schema.ts';
import { mapValues, own, put, toJson, type JsonMap, type ValueMap } from '../../values/value.ts';
import { changedProperties, type Diff } from '../diff.ts';
import type { Handle } from '../handle.ts';
import { observe } from '../observation.ts';
import { diffRecord } from '../plan/decide.ts';
import { keptRecord } from '../plan/kept-record.ts';
import { handleOf, type InstanceAt } from '../plan/record-of-want.ts';
import type { Want } from '../plan/step.ts';
import { refusal, type Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { checkParents, Replan, writing, type Progress } from './operation.ts';

/** What the steps of one goal share. */
export interface Work {
  run: Run;
  want: Want;
  instanceAt: InstanceAt;
  progress: Progress;
}

/** A write that succeeded outranks a read right after it, which may be stale. The next check tells the truth. */
export function trustWrite(
  type: ResourceType,
  observed: Observed,
  target: JsonMap,
  written: Iterable<string>,
): Observed {
  const properties = { ...observed.properties };
  for (const name of written) {
    const schema = childSchema(inputsSchema(type), name);
    const wanted = own(target, name);
    const seen = own(properties, name);
    if (wanted === undefined || schema.writeOnly) continue;
    if (seen === undefined || !matches(schema, wanted, seen)) put(properties, name, wanted);
  }
  return { ...observed, properties };
}

/** Makes the ownership marks name this Stack, path and instance. */
export async function claim(run: Run, handle: Handle, record: ResourceRecord): Promise<ResourceRecord> {
  if (!record.unmarked || record.gone) return record;
  // Reads may show the old marks for a while.
  const claiming = run.state.put({ ...record, writtenAt: run.seconds });
  await writing(run, async () => {
    const observed = await handle.readAny(record);
    if (observed && handle.isForeign(record, observed)) {
      run.state.drop(record);
      throw refusal('another Stack claimed it first');
    }
    if (!observed) await reread(run, handle, record);
    await handle.setOwner(record);
  });
  return run.state.put({ ...claiming, unmarked: undefined, writtenAt: run.seconds });
}

/** Reads a resource whose last operation was cut short. One that is not there is dropped, to be made anew. */
async function reread(run: Run, handle: Handle, record: ResourceRecord): Promise<ResourceRecord> {
  const observed = await handle.readConfirmed(record);
  if (observed) return observe(handle.type, record, observed);
  if (record.phase === 'live') run.state.put({ ...record, gone: true, attempted: undefined });
  else run.state.drop(record);
  throw new Replan('the resource is gone');
}

/** The properties to write: those that differ, and those that an unfinished update may have left half done. */
function toWrite(want: Want, record: ResourceRecord, diff: Diff): { changed: Set<string>; target: ValueMap } {
  const changed = changedProperties(diff.changes);
  const unfinished = Object.keys(record.attempted ?? {}).filter(
    (name) => Object.hasOwn(diff.applied, name) || !own(want.type.inputs, name)?.computed,
  );
  if (unfinished.length === 0) return { changed, target: diff.target };
  // How these differ from the manifest is our own doing, and not drift to be left alone.
  const corrected = diffRecord(want, record, true).target;
  const target = mapValues({ ...diff.target, ...corrected }, (_, name) =>
    own(unfinished.includes(name) ? corrected : diff.target, name),
  );
  return { changed: new Set([...changed, ...unfinished]), target };
}

export async function updateResource(
  work: Work,
  stored: ResourceRecord,
  planned: Diff | undefined,
): Promise<ResourceRecord> {
  const { run, want, instanceAt, progress } = work;
  const handle = handleOf(run, want);
  const finishing = stored.phase !== 'live';
  const current = finishing ? undefined : planned;
  const before = current ? stored : await reread(run, handle, stored);
  const diff = current ?? diffRecord(want, before, true);
  const { changed, target } = toWrite(want, before, diff);
  const after = keptRecord(want, before, diff.applied, instanceAt);
  await checkParents(run, handle, after);

  // Until the update is seen to end, the resource may hold old or new values, and use old or new dependencies.
  const begun = await claim(run, handle, {
    ...after,
    inputs: before.inputs,
    unmarked: after.unmarked ?? ((before.phase === 'deleting' && want.type.setOwner !== undefined) || undefined),
    dependsOn: [...new Set([...before.dependsOn, ...after.dependsOn])],
    attempted: {
      ...before.attempted,
      ...Object.fromEntries([...changed].map((name) => [name, own(diff.applied, name) ?? null])),
    },
    writtenAt: run.seconds,
  });
  run.state.put(begun);
  const known = handle.known(before);
  const inputs = handle.plain(target);
  const update = { ...known, inputs, previous: known.inputs, changed, finishing };
  const timeouts = want.goal.options.customTimeouts;
  const timeoutMs = handle.timeoutMs(finishing ? timeouts?.create : timeouts?.update);
  const observed = await writing(run, () =>
    want.type.update(handle.context(begun, { progress, timeoutMs }), update),
  ).catch((error: unknown) => {
    run.fresh.delete(begun.instance);
    throw kindOf(error) === 'notFound' && error instanceof Error
      ? new ProviderError('transient', error.message)
      : error;
  });
  const kept = mapValues(known.properties, (value, name) => (changed.has(name) ? undefined : value));
  const result = trustWrite(
    want.type,
    { ...observed, properties: { ...kept, ...observed.properties } },
    toJson(target),
    finishing ? Object.keys(target) : changed,
  );
  const done = { ...after, phase: 'live' as const, attempted: undefined, unmarked: undefined, writtenAt: run.seconds };
  run.fresh.add(done.instance);
  return observe(want.type, done, result);
}

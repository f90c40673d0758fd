import { Interrupted, kindOf } from '../../providers/errors.ts';
import { Handle, retrying } from '../handle.ts';
import type { DeleteStep } from '../plan/step.ts';
import type { Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { settleCreate } from './intent.ts';
import { writing, type Progress } from './operation.ts';

async function release(run: Run, handle: Handle, record: ResourceRecord): Promise<void> {
  const sweep = run.state.get('sweep', record.instance);
  if (sweep) run.state.set('sweep', record.instance, { ...sweep, keep: record.id });
  if (!handle.type.setOwner || !(await handle.readConfirmed(record))) return;
  const owner = { ...handle.owner(record), released: true };
  await writing(run, () =>
    retrying(run, async () => handle.type.setOwner?.(handle.context(record, { owner }), handle.known(record))),
  );
}

/** Deletes until the cloud has said in two ways that the resource is gone, late enough to be believed. */
async function destroy(run: Run, handle: Handle, record: ResourceRecord, progress: Progress): Promise<void> {
  const timeoutMs = handle.timeoutMs(record.options.deleteTimeoutMs);
  for (let misses = 0; ; misses++) {
    const settled = handle.unsettledMs(record) === 0;
    const observed = await handle.readAny(record);
    if (observed && handle.isForeign(record, observed)) return;
    try {
      // Called even if the read found nothing: the resource may be on its way out, and its dependencies must wait.
      await writing(run, () =>
        retrying(run, () => handle.type.delete(handle.context(record, { progress, timeoutMs }), handle.known(record))),
      );
      return;
    } catch (error) {
      if (kindOf(error) !== 'notFound' || (observed && misses >= 20)) throw error;
    }
    if (settled && !observed) return;
    await run.sleep(handle.pollMs);
  }
}

async function end(run: Run, { record: planned, retain }: DeleteStep, progress: Progress): Promise<void> {
  const stored = run.state.record(planned.instance);
  if (!stored || stored.external) return;
  const handle = await Handle.of(run, stored, 'delete');
  const found = stored.phase === 'pending' ? await settleCreate(run, handle, stored) : stored;
  if (!found) return;
  // A fixed name can pass from one record to the next. Deleting the old would delete the new.
  if (run.state.recordsOf(found).some((other) => other.instance !== found.instance && other.phase !== 'deleting'))
    return;
  run.state.put({ ...found, phase: 'deleting' });
  const record = { ...found, inputs: planned.inputs };
  await (retain ? release(run, handle, record) : destroy(run, handle, record, progress));
}

/** Ends the resource, and drops its record only when that is certain. */
export async function deleteResource(run: Run, step: DeleteStep, progress: Progress): Promise<void> {
  try {
    await end(run, step, progress);
  } catch (error) {
    // Forgetting is the way out for a resource that cannot be reached any more.
    const unreachable = !(error instanceof Interrupted) && run.failure(step.record.path, error).terminal;
    if (!step.record.forgotten || !unreachable) throw error;
    run.state.set('sweep', step.record.instance, undefined);
  }
  run.state.drop(step.record);
}

import { Interrupted, kindOf, ProviderError } from '../../providers/errors.ts';
import { Handle, retrying } from '../handle.ts';
import type { DeleteStep } from '../plan/step.ts';
import type { Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';
import { settleCreate } from './intent.ts';
import { writing, type Progress } from './operation.ts';

const MOST_MISSES = 20;

async function release(run: Run, handle: Handle, record: ResourceRecord): Promise<void> {
  const sweep = run.state.get('sweep', record.instance);
  if (sweep) run.state.set('sweep', record.instance, { ...sweep, keep: record.id });
  if (!handle.type.setOwner || !(await handle.readConfirmed(record))) return;
  const owner = { ...handle.owner(record), released: true };
  await writing(run, () => handle.setOwner(record, owner));
}

/** False if the cloud answered that there is no such resource. */
export async function sendDelete(
  run: Run,
  handle: Handle,
  record: ResourceRecord,
  progress: Progress,
): Promise<boolean> {
  const timeoutMs = handle.timeoutMs(record.options.deleteTimeoutMs);
  const call = (): Promise<void> =>
    handle.type.delete(handle.context(record, { progress, timeoutMs }), handle.known(record));
  try {
    await writing(run, () => retrying(run, call, 'notFound'));
    return true;
  } catch (error) {
    if (kindOf(error) !== 'notFound') throw error;
    return false;
  }
}

/** Deletes until the cloud has said in two ways that the resource is gone, late enough to be believed. */
async function destroy(run: Run, handle: Handle, record: ResourceRecord, progress: Progress): Promise<void> {
  for (let misses = 0; ; misses++) {
    const settled = handle.unsettledMs(record) === 0;
    const observed = await handle.readAny(record);
    const foreign = observed !== undefined && handle.isForeign(record, observed);
    // Sent even if the read found nothing: the resource may be on its way out, and its dependencies must wait.
    if (!foreign && (await sendDelete(run, handle, record, progress))) return;
    if (settled && (foreign || !observed)) return;
    if (settled && misses >= MOST_MISSES) {
      throw new ProviderError('transient', 'a read finds the resource, and a delete says that there is none');
    }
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
  const heir = (other: ResourceRecord): boolean =>
    other.instance !== found.instance && other.phase !== 'deleting' && !other.gone;
  if (run.state.recordsOf(found).some(heir)) {
    // At once, so that an heir which is being deleted too does not leave the work to this record.
    run.state.drop(found);
    return;
  }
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

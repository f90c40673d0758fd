import { Interrupted } from '../../providers/errors.ts';
import type { StepEvent } from '../environment.ts';
import { Handle } from '../handle.ts';
import { describeOwner, ownerOf } from '../ownership.ts';
import { refusal, type Run } from '../run.ts';
import type { ResourceRecord } from '../state/model.ts';

/** The step cannot go on as planned, and nothing is wrong: the next plan takes it up. */
export class Replan extends Error {}

export type Progress = (message: string) => void;

/** Reports one step from start to end. */
export async function reported<T>(
  run: Run,
  step: Pick<StepEvent, 'path' | 'type' | 'action'>,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  run.env.onStep({ ...step, stage: 'started' });
  try {
    const result = await work((message) => {
      run.env.onStep({ ...step, stage: 'progress', message: run.scrubber.scrub(message) });
    });
    run.env.onStep({ ...step, stage: 'done' });
    return result;
  } catch (error) {
    const putOff = error instanceof Replan || error instanceof Interrupted;
    run.env.onStep({ ...step, stage: putOff ? 'postponed' : 'failed', message: run.failure(step.path, error).message });
    throw error;
  } finally {
    run.journal.saveSoon();
  }
}

/** Runs a write to the cloud, after all that is noted in the state so far is stored. */
export async function writing<T>(run: Run, call: () => Promise<T>): Promise<T> {
  await run.commit();
  return run.writes.run(() => {
    if (run.stopping) throw new Interrupted('the reconcile was interrupted');
    return call();
  });
}

/** Refuses an attachment to what another namespace owns and does not export. */
export async function checkParents(run: Run, handle: Handle, record: ResourceRecord): Promise<void> {
  const { stack, providers } = run.env;
  for (const { type, id } of handle.type.parents?.(handle.plain(record.inputs)) ?? []) {
    const parent: ResourceRecord = { ...record, type, id, inputs: {}, outputs: {}, name: undefined };
    if (run.state.recordsOf(parent).some((ours) => !ours.gone)) continue;
    const owner = (await (await Handle.of(run, parent, 'read')).readAny(parent, { id, inputs: {}, properties: {} }))
      ?.owner;
    if (!owner || owner.released) continue;
    const local = owner.installation === ownerOf(stack, record).installation;
    if (local && (owner.stack.startsWith(`${stack.namespace}/`) || (await providers.mayAttachTo(owner.stack))))
      continue;
    throw refusal(
      `${id} belongs to ${describeOwner(owner)}, which does not export to this namespace; add ${stack.namespace} to its exportTo`,
    );
  }
}

import { Interrupted, kindOf } from '../../providers/errors.ts';
import { generateName, valueAt } from '../../providers/naming.ts';
import { equal, hasSecret, Secret, toJson } from '../../values/value.ts';
import type { Handle } from '../handle.ts';
import { markId, observe } from '../observation.ts';
import { newInstance } from '../ownership.ts';
import { handleOf, newRecord } from '../plan/record-of-want.ts';
import { partAt } from '../property-path.ts';
import type { ResourceRecord } from '../state/model.ts';
import { findCreated, settleCreate, watchForDuplicates } from './intent.ts';
import { checkParents, Replan, writing } from './operation.ts';
import { trustWrite, updateResource, type Work } from './update.ts';
import { checkStillVacant, checkVacancy } from './vacancy.ts';

const ATTEMPTS = 3;

function freshIntent({ want, instanceAt }: Work, handle: Handle): ResourceRecord {
  const record = { ...newRecord(want, newInstance(), instanceAt), requestedId: want.goal.options.import };
  const { naming } = want.type;
  if (!naming || valueAt(want.inputs, naming.property) !== undefined) return record;
  const name = generateName(naming, want.goal.name, handle.owner(record), handle.plain(want.inputs));
  const secret =
    naming.prefixProperty !== undefined && hasSecret(partAt(want.inputs, naming.prefixProperty.split('.')));
  return { ...record, name: secret ? new Secret(name) : name };
}

/** One create call. If it fails, the record is left saying exactly how much may have happened. */
async function attempt(
  work: Work,
  handle: Handle,
  pending: ResourceRecord,
  sentBefore: boolean,
): Promise<ResourceRecord> {
  const { run, want, progress } = work;
  let record = run.state.put({ ...pending, writtenAt: run.seconds });
  let writes = 0;
  const hooks = {
    progress,
    timeoutMs: handle.timeoutMs(want.goal.options.customTimeouts?.create),
    beforeWrite: (): void => void writes++,
    created: (id: string): void => {
      record = run.state.put({
        ...record,
        id: markId(want.type, record, id),
        phase: 'incomplete',
        writtenAt: run.seconds,
      });
      run.journal.save();
    },
  };
  try {
    const observed = await writing(run, () =>
      want.type.create(handle.context(pending, hooks), handle.plain(pending.inputs)),
    );
    const result = trustWrite(want.type, observed, toJson(pending.inputs), Object.keys(pending.inputs));
    run.fresh.add(record.instance);
    return observe(want.type, { ...record, phase: 'live', writtenAt: run.seconds }, result);
  } catch (error) {
    const kind = kindOf(error);
    const refused = writes === 1 && kind !== 'unknown' && kind !== 'transient';
    if (record.phase === 'pending' && !sentBefore && (writes === 0 || refused)) run.state.drop(record);
    throw error;
  }
}

/** Takes up an earlier intent. Gives the record to go on with: found, to be sent again, or none when it is given up. */
async function resumeIntent(work: Work, handle: Handle, earlier: ResourceRecord): Promise<ResourceRecord | undefined> {
  const { run, want, instanceAt } = work;
  // The path is part of the request, in its marks.
  const unchanged = earlier.path === want.goal.path && equal(earlier.inputs, want.inputs);
  const replayable = unchanged && want.type.idempotentCreate === true;
  const found = await (replayable ? findCreated : settleCreate)(run, handle, earlier);
  if (found && !unchanged) throw new Replan('an earlier create took effect');
  if (found) return found;
  if (replayable) watchForDuplicates(run, handle, earlier);
  if (unchanged) return { ...earlier, ...newRecord(want, earlier.instance, instanceAt) };
  // A token is only valid for the request that it was first sent with.
  run.state.drop(earlier);
  return undefined;
}

/** Returns the finished record, for the caller to store together with retiring the old one. */
export async function createResource(work: Work, resume: ResourceRecord | undefined): Promise<ResourceRecord> {
  const { run, want } = work;
  const handle = handleOf(run, want);
  let earlier = resume;
  for (let count = 1; ; count++) {
    if (earlier?.phase === 'pending') earlier = await resumeIntent(work, handle, earlier);
    const intent = earlier ?? freshIntent(work, handle);
    try {
      if (intent.phase !== 'pending') return await updateResource(work, intent, undefined);
      await checkParents(run, handle, intent);
      await (earlier ? checkStillVacant(handle, intent) : checkVacancy(run, handle, intent));
      return await attempt(work, handle, intent, earlier !== undefined);
    } catch (error) {
      if (error instanceof Interrupted || error instanceof Replan) throw error;
      const sentBefore = earlier?.phase === 'pending';
      earlier = run.state.record(intent.instance);
      if (kindOf(error) === 'terminal' && earlier?.phase === 'pending' && sentBefore) {
        // The refusal may be about the very resource that the first call made.
        earlier = await settleCreate(run, handle, earlier);
        if (earlier) continue;
        run.state.drop(intent);
      }
      if (count >= ATTEMPTS || run.stopping || kindOf(error) !== 'unknown') throw error;
    }
  }
}

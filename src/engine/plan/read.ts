import { equal, hasUnknown, toJson } from '../../values/value.ts';
import { idOf } from '../handle.ts';
import type { Readiness } from '../lookups.ts';
import type { Run } from '../run.ts';
import { candidatesFor } from './decide.ts';
import { handleOf, probeFor } from './record-of-want.ts';
import type { ReadStep, SameStep, Want } from './step.ts';
import { Invalid, noSuchResource, problemAt } from './want.ts';

/** Reads what a `get` names. */
export async function readExternal(run: Run, step: ReadStep): Promise<ReadStep> {
  const { want, id } = step;
  const probe = probeFor(want, toJson(id) as string);
  const known = { id: idOf(probe), inputs: toJson(probe.inputs), properties: {} };
  const observed = await handleOf(run, want).readAny(probe, known);
  if (observed) return { ...step, observed };
  throw new Invalid([{ ...problemAt(want.goal, ['get', 'id'], noSuchResource(want, id)), waiting: true }]);
}

/** The step for a `get`. It is read again when its id or something that it follows changes, and by drift checks. */
export async function decideRead(run: Run, want: Want, readiness: Readiness): Promise<ReadStep | SameStep> {
  const id = want.goal.get?.id ?? null;
  const record = candidatesFor(run.state, want.goal).find((candidate) => candidate.external);
  const samePlace = record?.type === want.type.token && want.provider.serves(record.provider.location);
  const unchanged = samePlace && !record.gone && equal(record.requestedId, id);
  if (unchanged && readiness === 'ready') return { action: 'same', want, record, applied: {} };
  const step: ReadStep = { action: 'read', want, id, record, likelySame: unchanged && readiness === 'changing' };
  const readable = readiness === 'ready' && !hasUnknown(id) && want.provider.connection !== undefined;
  return readable ? readExternal(run, step) : step;
}

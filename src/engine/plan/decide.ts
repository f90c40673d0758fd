import { withDefaults } from '../../providers/defaults.ts';
import { matches } from '../../providers/compare.ts';
import { valueAt } from '../../providers/naming.ts';
import { childSchema, inputsSchema } from '../../providers/schema.ts';
import { packageOf } from '../../providers/tokens.ts';
import { formatKeys } from '../../values/problem.ts';
import { equal, hasUnknown, toJson, type Json } from '../../values/value.ts';
import { diffInputs, type Change, type Diff } from '../diff.ts';
import type { Goal } from '../goal.ts';
import { idOf } from '../handle.ts';
import type { Phase, ResourceRecord } from '../state/model.ts';
import type { State } from '../state/state.ts';
import type { CreateStep, ReplaceStep, SameStep, UpdateStep, Want } from './step.ts';
import { Invalid, problemAt } from './want.ts';

/** Whether drift at a path is to be undone in this plan. */
export type Corrects = (goal: Goal) => boolean;

const PREFERENCE: Record<Phase, number> = { live: 0, deleting: 1, incomplete: 2, pending: 3 };

const isLive = (record: ResourceRecord): boolean => record.phase === 'live';

/** The records that a goal may stand for, the most established first. */
export function candidatesFor(state: State, goal: Goal): ResourceRecord[] {
  const usable = (path: string): ResourceRecord[] => state.recordsAt(path).filter((record) => !record.retired);
  const here = usable(goal.path);
  // An unfinished replacement may stand at the new path while the resource that it replaces is still at an old one.
  const earlier = here.some(isLive) ? [] : (goal.options.aliases ?? []).map(usable);
  const aliased = earlier.find((found) => found.some(isLive)) ?? earlier.find((found) => found.length > 0) ?? [];
  return [...new Set([...here, ...aliased])].sort((a, b) => PREFERENCE[a.phase] - PREFERENCE[b.phase]);
}

export function diffRecord(want: Want, record: ResourceRecord, correct: boolean): Diff {
  const { ignoreChanges, replaceOnChanges } = want.goal.options;
  // Of a resource that is gone or was never read, the best guess is that it holds what was applied.
  const unread = record.gone ?? Object.keys(record.outputs).length === 0;
  const live = unread ? record.inputs : record.outputs;
  const request = { old: record.inputs, next: want.inputs, live, ignoreChanges, replaceOnChanges };
  const diff = diffInputs(want.type, { ...request, correct });
  // What a create has not set yet is finished in place.
  const inPlace = (change: Change): Change => (change.corrects ? { ...change, replaces: false } : change);
  return record.phase === 'live' ? diff : { ...diff, changes: diff.changes.map(inPlace) };
}

/** Whether the old resource has to go before the new one can be made. What is unknown may turn out equal. */
function collides({ type, inputs }: Want, record: ResourceRecord): boolean {
  const [old, next] = [withDefaults(type, { ...record.outputs, ...record.inputs }), withDefaults(type, inputs)];
  if (type.collides && !hasUnknown(old) && (hasUnknown(next) || type.collides(toJson(old), toJson(next)))) return true;
  if (type.naming && valueAt(next, type.naming.property) === undefined) return false;
  const key = type.uniqueKey ?? (type.naming ? [type.naming.property] : []);
  const staysEqual = (property: string): boolean => {
    const [before, after] = [valueAt(old, property), valueAt(next, property)];
    if (after === undefined || hasUnknown(after) || hasUnknown(before) || equal(before, after)) return true;
    return matches(property.split('.').reduce(childSchema, inputsSchema(type)), after as Json, before as Json);
  };
  return key.length > 0 && key.every(staysEqual);
}

function fits(want: Want, record: ResourceRecord): boolean {
  return record.type === want.type.token && !record.external && want.provider.serves(record.provider.location);
}

function refuseImportedReplacement({ goal }: Want, changes: Change[]): void {
  if (goal.options.import === undefined) return;
  const forcing = changes.filter((change) => change.replaces).map((change) => formatKeys(change.keys));
  const message = `${forcing.join(', ') || 'a new type or location'} would replace an imported resource; match the resource, or remove the import option to allow it`;
  throw new Invalid([problemAt(goal, ['options', 'import'], message)]);
}

export function isImported({ goal }: Want, record: ResourceRecord): boolean {
  const requested = goal.options.import;
  return !record.external && (requested === idOf(record) || requested === idOf({ id: record.requestedId }));
}

/** What a new resource for the goal has to do with the other records at its path. */
function remainsFor(state: State, want: Want, others: ResourceRecord[]): Pick<CreateStep, 'resume' | 'blockers'> {
  const { path, options } = want.goal;
  const retired = [path, ...(options.aliases ?? [])]
    .flatMap((place) => state.recordsAt(place))
    .filter((record) => record.retired && !record.forgotten);
  const holders = [...others, ...retired].filter(
    (record) => record.phase !== 'pending' && !record.gone && fits(want, record) && collides(want, record),
  );
  const resumable = (record: ResourceRecord): boolean =>
    fits(want, record) &&
    (record.phase === 'pending' || !diffRecord(want, record, true).changes.some((change) => change.replaces));
  // An edit that is taken back may ask for the very name that the replaced resource still holds.
  const resume = [...holders.filter(isLive), ...others].find(resumable);
  return { resume, blockers: holders.filter((record) => record !== resume) };
}

/** The step for a managed resource, from its records alone. */
export function decide(state: State, want: Want, correct: boolean): SameStep | CreateStep | UpdateStep | ReplaceStep {
  const records = candidatesFor(state, want.goal).filter((record) => !record.external);
  const [record, ...others] = records;
  if (!record || record.phase === 'pending') return { action: 'create', want, ...remainsFor(state, want, records) };

  const sameCloud = packageOf(record.type) === packageOf(want.type.token);
  const moved = sameCloud && !want.provider.serves(record.provider.location);
  const finishing = record.phase !== 'live';
  const diff = fits(want, record) ? diffRecord(want, record, correct || finishing) : undefined;
  const replaced = !diff || diff.changes.some((change) => change.replaces);
  if (record.gone && !moved) {
    const remains = remainsFor(state, want, others);
    if (correct || replaced || remains.resume) return { action: 'create', want, record, ...remains };
    return { action: 'same', want, record, applied: record.inputs };
  }
  if (replaced) {
    const changes = diff?.changes ?? [];
    refuseImportedReplacement(want, changes);
    // This holds across a move too: some names span regions, and even accounts.
    const nameIsKept = record.type === want.type.token && collides(want, record);
    const deleteFirst = want.goal.options.deleteBeforeReplace === true || nameIsKept;
    return { action: 'replace', want, record, changes, deleteFirst, moved, ...remainsFor(state, want, others) };
  }
  if (diff.changes.length > 0 || finishing || record.attempted) return { action: 'update', want, record, diff };
  return { action: 'same', want, record, applied: diff.applied };
}

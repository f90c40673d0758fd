import type { Observed, ResourceType } from '../../providers/contract.ts';
import type { Value, ValueMap } from '../../values/value.ts';
import type { Change, Diff } from '../diff.ts';
import type { ResolvedProvider } from '../environment.ts';
import type { Goal } from '../goal.ts';
import type { ResourceRecord } from '../state/model.ts';

/** A goal with its type and provider found, and its inputs validated. */
export interface Want {
  goal: Goal;
  type: ResourceType;
  provider: ResolvedProvider;
  inputs: ValueMap;
}

interface Wanted {
  want: Want;
}

/** No write to the resource. Its record may still change. */
export interface SameStep extends Wanted {
  action: 'same';
  record: ResourceRecord;
  applied: ValueMap;
}

interface Making extends Wanted {
  /** An earlier attempt to be taken up again, or a replaced resource to be taken back. */
  resume?: ResourceRecord;
  /** Other remains at the path that hold its name, and have to be deleted first. */
  blockers: ResourceRecord[];
}

export interface CreateStep extends Making {
  action: 'create';
  /** The record of a resource that was deleted behind our back. */
  record?: ResourceRecord;
}

export interface UpdateStep extends Wanted {
  action: 'update';
  record: ResourceRecord;
  diff: Diff;
}

export interface ReplaceStep extends Making {
  action: 'replace';
  record: ResourceRecord;
  changes: Change[];
  deleteFirst: boolean;
  /** Its Provider points at another account or region now. */
  moved: boolean;
}

export interface Adoption {
  observed: Observed;
  /** Found by its marks after the state was lost, with any others that carry the same path. */
  rediscovered?: { extras: Observed[] };
}

export interface ImportStep extends Wanted {
  action: 'import';
  /** Absent in a preview, which cannot read the cloud. */
  adoption?: Adoption;
  diff: Diff;
}

export interface ReadStep extends Wanted {
  action: 'read';
  id: Value;
  /** Absent while it cannot be read yet. */
  observed?: Observed;
  record?: ResourceRecord;
  /** Until it is read again, the plan goes by the record. */
  likelySame?: boolean;
}

export interface DeleteStep {
  action: 'delete';
  record: ResourceRecord;
  /** The resource stays in the cloud. */
  retain: boolean;
}

export type GoalStep = SameStep | CreateStep | UpdateStep | ReplaceStep | ImportStep | ReadStep;
export type Step = GoalStep | DeleteStep;

export function pathOf(step: Step): string {
  return step.action === 'delete' ? step.record.path : step.want.goal.path;
}

export function typeOf(step: Step): string {
  return step.action === 'delete' ? step.record.type : step.want.type.token;
}

/** The stored resource that the step is about. */
export function recordOf(step: Step): ResourceRecord | undefined {
  return step.action === 'import' ? undefined : step.record;
}

/** The stored resources that a goal's step goes on with. */
export function claimedBy(step: GoalStep): ResourceRecord[] {
  const resume = step.action === 'create' || step.action === 'replace' ? step.resume : undefined;
  return [recordOf(step), resume].filter((record) => record !== undefined);
}

/** What has to be deleted before the step can create. */
export function deletedFirstBy(step: GoalStep): ResourceRecord[] {
  if (step.action !== 'create' && step.action !== 'replace') return [];
  return step.action === 'replace' && step.deleteFirst ? [step.record, ...step.blockers] : step.blockers;
}

export function deleteStep(record: ResourceRecord, retain = false): DeleteStep {
  const { options, external, forgotten } = record;
  return { action: 'delete', record, retain: [retain, options.retainOnDelete, external, forgotten].includes(true) };
}

export function changesOf(step: Step): Change[] {
  if (step.action === 'replace') return step.changes;
  return step.action === 'update' || step.action === 'import' ? step.diff.changes : [];
}

export function writesToCloud(step: Step): boolean {
  if (step.action === 'delete') return !step.record.external;
  return step.action !== 'same' && step.action !== 'read';
}

/** The step ends a resource, or stands a new one in for one that was lost. */
export function destroys(step: Step): boolean {
  if (step.action === 'delete') return !step.retain && step.record.phase !== 'pending';
  return step.action === 'replace' || (step.action === 'create' && step.record?.holdsData === true);
}

export function correctsDrift(step: Step): boolean {
  if (step.action === 'create') return step.record !== undefined;
  return recordOf(step)?.phase === 'live' && changesOf(step).some((change) => change.corrects);
}

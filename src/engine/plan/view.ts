import { isArchive, isAsset } from '../../values/asset.ts';
import { formatKeys } from '../../values/problem.ts';
import { isMap, mapValues, redact, type Json, type Value } from '../../values/value.ts';
import type { ApprovalMode } from '../environment.ts';
import type { Action } from '../policy-check.ts';
import { byPath } from '../run.ts';
import { holdReason } from './approval.ts';
import type { Plan } from './planner.ts';
import { changesOf, pathOf, typeOf, type Step } from './step.ts';

export interface ChangeView {
  path: string;
  before?: Json;
  after?: Json;
  replaces?: boolean;
}

export interface StepView {
  path: string;
  type: string;
  action: Action;
  changes: ChangeView[];
  note?: string;
  /** Why it needs an approval. */
  held?: string;
}

/** A plan as people read it: without secrets, and without the steps that do nothing. */
export interface PlanView {
  summary: Partial<Record<Action, number>>;
  steps: StepView[];
}

function withoutContent(value: Json): Json {
  if (isAsset(value)) return `[asset of ${String(Buffer.byteLength(value.$asset, 'base64'))} bytes]`;
  if (isArchive(value)) return '[archive]';
  if (Array.isArray(value)) return value.map(withoutContent);
  return isMap(value) ? mapValues(value, withoutContent) : value;
}

export function showValue(value: Value | undefined): Json | undefined {
  return value === undefined ? undefined : withoutContent(redact(value));
}

function noteOf(step: Step): string | undefined {
  switch (step.action) {
    case 'create':
      return step.record && 'it was deleted outside Plumbline';
    case 'update':
      if (step.record.phase !== 'live' || step.record.attempted) return 'finishes an operation that was cut short';
      return step.diff.changes.every((change) => change.corrects) ? 'corrects drift' : undefined;
    case 'replace': {
      const move = step.moved ? `moves from ${step.record.provider.location}; ` : '';
      return move + (step.deleteFirst ? 'deletes the old one first' : 'creates the new one first');
    }
    case 'import': {
      const extras = step.adoption?.rediscovered?.extras.length;
      if (extras === undefined) return undefined;
      const others = extras > 0 ? `; ${String(extras)} more with the same tags will count as replaced` : '';
      return `found by its ownership tags${others}`;
    }
    case 'delete':
      if (step.retain) return 'stays in the cloud';
      return step.record.retired ? 'was replaced' : undefined;
    default:
      return undefined;
  }
}

function viewStep(step: Step, mode: ApprovalMode): StepView {
  const changes: ChangeView[] =
    step.action === 'create'
      ? Object.entries(step.want.inputs).map(([name, value]) => ({ path: formatKeys([name]), after: showValue(value) }))
      : changesOf(step).map(({ keys, before, after, replaces }) => ({
          path: formatKeys(keys),
          before: showValue(before),
          after: showValue(after),
          replaces: replaces || undefined,
        }));
  changes.sort(byPath);
  return {
    path: pathOf(step),
    type: typeOf(step),
    action: step.action,
    changes,
    note: noteOf(step),
    held: holdReason(step, mode),
  };
}

/** Steps are sorted by path: the order in which they were planned differs from run to run. */
export function viewPlan(plan: Plan, mode: ApprovalMode): PlanView {
  const steps = plan.steps.filter((step) => step.action !== 'same').map((step) => viewStep(step, mode));
  const summary: PlanView['summary'] = {};
  for (const { action } of steps) summary[action] = (summary[action] ?? 0) + 1;
  return { summary, steps: steps.sort((a, b) => (`${a.path} ${a.action}` < `${b.path} ${b.action}` ? -1 : 1)) };
}

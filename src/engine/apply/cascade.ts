import { retains, type Plan } from '../plan/planner.ts';
import { recordOf, type DeleteStep, type GoalStep, type ReplaceStep } from '../plan/step.ts';
import type { ResourceRecord } from '../state/model.ts';
import type { State } from '../state/state.ts';
import type { Condemns } from './deleter.ts';

export interface Cascade {
  condemns: Condemns;
  /** The paths that still use something in the cascade, and are about to stop by themselves. */
  leaving: string[];
}

/** The paths that depend on this one in the new graph, however far down. */
function descendantsOf(plan: Plan, root: string): Set<string> {
  const found = new Set([root]);
  for (const step of plan.steps) {
    if (step.action !== 'delete' && step.want.goal.dependencies.some((path) => found.has(path)))
      found.add(step.want.goal.path);
  }
  return found;
}

/**
 * What has to go before a resource that is deleted first: the stored dependents that the plan replaces because of it,
 * or deletes anyway. One that is only updated, or only ordered after it, stays.
 */
export function cascadeOf(state: State, plan: Plan, root: ReplaceStep): Cascade {
  const descendants = descendantsOf(plan, root.want.goal.path);
  const condemned = new Map<string, DeleteStep>();
  const claimants = new Map<string, GoalStep>();
  const condemn = (record: ResourceRecord | undefined): void => {
    if (record) condemned.set(record.instance, { action: 'delete', record, retain: retains(record) });
  };
  for (const step of plan.steps) {
    if (step.action === 'delete') {
      condemned.set(step.record.instance, step);
      continue;
    }
    const remade = step.action === 'replace' || step.action === 'create';
    const records = [recordOf(step), remade ? step.resume : undefined].filter((record) => record !== undefined);
    for (const record of records) {
      if (remade && descendants.has(step.want.goal.path)) condemn(record);
      else claimants.set(record.instance, step);
    }
  }
  condemn(root.record);

  const leaving = new Set<string>();
  const reached = new Set([root.record.instance]);
  for (const instance of reached) {
    const record = state.record(instance);
    for (const dependent of record ? state.dependentsOf(record) : []) {
      const path = claimants.get(dependent.instance)?.want.goal.path;
      if (condemned.has(dependent.instance)) reached.add(dependent.instance);
      else if (path !== undefined && !descendants.has(path)) leaving.add(path);
    }
  }
  return {
    condemns: (record) => (reached.has(record.instance) ? condemned.get(record.instance) : undefined),
    leaving: [...leaving],
  };
}

import type { Plan } from '../plan/planner.ts';
import { claimedBy, deleteStep, pathOf, type DeleteStep, type GoalStep } from '../plan/step.ts';
import type { ResourceRecord } from '../state/model.ts';
import type { State } from '../state/state.ts';

interface Cascade {
  /** By instance. */
  condemned: Map<string, DeleteStep>;
  /** The paths that still use something in the cascade, and are about to stop by themselves. */
  leaving: string[];
}

/** Works out what has to go before a resource that is deleted first. The plan is indexed once, for all of them. */
export class Cascades {
  /** The step that deletes or stands for each instance. */
  private readonly steps = new Map<string, GoalStep | DeleteStep>();
  private readonly dependents = new Map<string, string[]>();

  constructor(
    private readonly state: State,
    plan: Plan,
  ) {
    for (const step of plan.steps) {
      if (step.action === 'delete') {
        this.steps.set(step.record.instance, step);
        continue;
      }
      for (const record of claimedBy(step)) this.steps.set(record.instance, step);
      for (const path of step.want.goal.dependencies) {
        const dependents = this.dependents.get(path) ?? [];
        dependents.push(pathOf(step));
        this.dependents.set(path, dependents);
      }
    }
  }

  /**
   * The roots, and their stored dependents that the plan replaces because of the path, or deletes anyway. One that is
   * only updated, or only ordered after it, stays.
   */
  of(path: string, roots: ResourceRecord[]): Cascade {
    const condemned = new Map(roots.map((record) => [record.instance, deleteStep(record)]));
    const leaving = new Set<string>();
    let descendants: Set<string> | undefined;
    for (const { record } of condemned.values()) {
      for (const dependent of this.state.dependentsOf(record)) {
        const step = this.steps.get(dependent.instance);
        if (!step || condemned.has(dependent.instance)) continue;
        if (step.action === 'delete') condemned.set(dependent.instance, step);
        else if (!(descendants ??= this.descendantsOf(path)).has(pathOf(step))) leaving.add(pathOf(step));
        else if (step.action === 'replace' || step.action === 'create') {
          condemned.set(dependent.instance, deleteStep(dependent));
        }
      }
    }
    return { condemned, leaving: [...leaving] };
  }

  /** The paths that depend on this one in the new graph, however far down. */
  private descendantsOf(root: string): Set<string> {
    const found = new Set([root]);
    for (const path of found) for (const dependent of this.dependents.get(path) ?? []) found.add(dependent);
    return found;
  }
}

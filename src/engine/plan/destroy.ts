import type { State } from '../state/state.ts';
import { emptyPlan, retains, type Plan } from './planner.ts';
import type { DeleteStep } from './step.ts';

/** All that a destroy takes from the current spec, so that a blocked one can be unblocked. */
export interface DestroyRequest {
  retain: boolean;
  /** The literal values that the spec has for a path. */
  overrides(path: string): { protect?: boolean; forceDestroy?: boolean };
}

/** Evaluates no program: it may be broken, or its references gone. */
export function planDestroy(state: State, request: DestroyRequest): Plan {
  const steps = state.records().map((stored): DeleteStep => {
    const { protect = stored.options.protect, forceDestroy } = request.overrides(stored.path);
    const record = {
      ...stored,
      inputs: forceDestroy === undefined ? stored.inputs : { ...stored.inputs, forceDestroy },
      // Retaining the whole Stack loses nothing, so there is nothing to protect.
      options: { ...stored.options, protect: protect === true && !request.retain && !stored.retired },
    };
    return { action: 'delete', record, retain: request.retain || retains(stored) };
  });
  return { ...emptyPlan(), steps, editsRecords: steps.length > 0, destroy: true };
}

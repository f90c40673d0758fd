import type { State } from '../state/state.ts';
import { emptyPlan, type Plan } from './planner.ts';
import { deleteStep } from './step.ts';

/** All that a destroy takes from the current spec, so that a blocked one can be unblocked. */
export interface DestroyRequest {
  retain: boolean;
  /** The literal values that the spec has for a path. */
  overrides(path: string): { protect?: boolean; forceDestroy?: boolean };
}

const NOT_IMPORTED =
  'resources from a lost state were not imported yet, so they stay in the cloud; create the Stack again to find them';

/** Evaluates no program: it may be broken, or its references gone. */
export function planDestroy(state: State, request: DestroyRequest): Plan {
  const steps = state.records().map((stored) => {
    const { protect = stored.options.protect, forceDestroy } = request.overrides(stored.path);
    const record = {
      ...stored,
      inputs: forceDestroy === undefined ? stored.inputs : { ...stored.inputs, forceDestroy },
      // Retaining the whole Stack loses nothing, so there is nothing to protect.
      options: { ...stored.options, protect: protect === true && !request.retain && !stored.retired },
    };
    return deleteStep(record, request.retain);
  });
  const warnings = state.meta.recovering ? [{ at: [], message: NOT_IMPORTED }] : [];
  return { ...emptyPlan(), steps, warnings, editsRecords: steps.length > 0, destroy: true };
}

import type { ValueMap } from '../values/value.ts';

export type Action = 'create' | 'update' | 'replace' | 'delete' | 'import' | 'read' | 'same';

/** A step of the expanded plan, as rules see it. */
export interface PolicySubject {
  /** The canonical token. */
  type: string;
  path: string;
  action: Action;
  /** The inputs, with defaults. May hold unknowns and secrets. */
  properties: ValueMap;
}

export interface Violation {
  policy: string;
  rule: string;
  /** Absent for a rule over the whole Stack. */
  path?: string;
  message: string;
  enforcement: 'Mandatory' | 'Advisory';
}

export interface Verdict {
  violations: Violation[];
  /** Rules that an unknown value kept from deciding. */
  undecided: Omit<Violation, 'message'>[];
}

/** The Policies that bind one Stack. A rule that fails to evaluate is a violation. */
export interface PolicyCheck {
  checkPlan(subjects: readonly PolicySubject[]): Promise<Verdict>;
  /**
   * Just before a step that changes something, when its values are known. `plan` gives the whole plan with all that is
   * known by now, for the rules over the Stack that were undecided.
   */
  checkStep(subject: PolicySubject, plan: () => readonly PolicySubject[]): Promise<Violation[]>;
}

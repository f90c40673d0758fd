import { withDefaults } from '../../providers/defaults.ts';
import { formatKeys } from '../../values/problem.ts';
import type { PolicySubject } from '../policy-check.ts';
import type { ResourceRecord } from '../state/model.ts';
import { pathOf, typeOf, type Step } from './step.ts';

/** The remains of a create that never finished are not protected, or a failed one could block its own retry. */
function wasFinished({ phase }: ResourceRecord): boolean {
  return phase === 'live' || phase === 'deleting';
}

/** Why `protect` forbids the step, if it does. A cascade is made of replacements, so this covers it. */
export function protectionBreach(step: Step): string | undefined {
  if (step.action === 'replace' && step.want.goal.options.protect && wasFinished(step.record)) {
    const forcing = step.changes.filter((change) => change.replaces).map((change) => formatKeys(change.keys));
    const cause = forcing.join(', ') || (step.moved ? 'its new account or region' : 'its new type');
    return `${pathOf(step)} is protected, and ${cause} would replace it; undo that, or set options.protect: false`;
  }
  if (step.action !== 'delete') return undefined;
  const { options, retired, external, forgotten, path } = step.record;
  if (!options.protect || !wasFinished(step.record) || retired || external || forgotten) return undefined;
  return `${path} is protected, and would be deleted; declare it with options.protect: false first`;
}

export function subjectOf(step: Step): PolicySubject {
  const properties = step.action === 'delete' ? step.record.inputs : withDefaults(step.want.type, appliedBy(step));
  const external = step.action === 'delete' ? step.record.external : step.want.goal.get;
  return { type: typeOf(step), path: pathOf(step), action: external ? 'read' : step.action, properties };
}

/** Rules judge what will be in force: where changes are ignored, that is the old value. */
function appliedBy(step: Exclude<Step, { action: 'delete' }>): PolicySubject['properties'] {
  if (step.action === 'same') return step.applied;
  return step.action === 'update' || step.action === 'import' ? step.diff.applied : step.want.inputs;
}

import type { Goal } from '../../engine/goal.ts';
import { InputError } from '../../values/problem.ts';
import type { ClusterFlags, FileFlags, HomeFlags } from '../flags.ts';
import { refuseErrors } from './findings.ts';
import { Given } from './given.ts';
import { planStack } from './plan-stack.ts';
import { Surroundings } from './surroundings.ts';

/** The resources of the named Stack in the files, or of their only one. */
export async function goalsInFiles(
  name: string | undefined,
  flags: ClusterFlags & FileFlags & HomeFlags,
): Promise<Goal[]> {
  const given = await Given.read(flags, flags.namespace ?? 'default');
  refuseErrors(given.findings);
  const stacks = given.all('Stack');
  const [stack, other] = stacks.filter(({ metadata }) => (name ?? metadata.name) === metadata.name);
  if (!stack || other) {
    const names = stacks.map(({ metadata }) => metadata.name).join(', ');
    throw new InputError(names ? `name one of the Stacks in the files: ${names}` : 'the files hold no Stack');
  }
  const { plan, goals, findings } = await planStack(new Surroundings(given, flags.controllerNamespace), stack);
  if (plan.problems.length > 0) refuseErrors(findings);
  return [...goals.values()];
}

import type { Stack } from '../../api/stack.ts';
import { keyOf, nameOf } from '../../controller/core-kinds.ts';
import { bindPolicies } from '../../controller/stack/policies.ts';
import { settingsOf } from '../../controller/stack/settings.ts';
import type { Environment } from '../../engine/environment.ts';
import type { Goal } from '../../engine/goal.ts';
import type { PolicyCheck } from '../../engine/policy-check.ts';
import { preview, type Preview } from '../../engine/preview.ts';
import { State } from '../../engine/state/state.ts';
import { compileProgram } from '../../program/compile.ts';
import { isBuiltInType } from '../../program/syntax/component.ts';
import { digest } from '../../values/canonical.ts';
import { formatProblem, type Problem } from '../../values/problem.ts';
import { readLiveState } from '../live-state.ts';
import { describeViolation } from '../output/steps.ts';
import { BlindSpots } from './blind-spots.ts';
import { arranged, type Finding } from './findings.ts';
import type { Given } from './given.ts';
import { PreviewEnvironment } from './program-environment.ts';
import { PreviewProviders } from './providers.ts';
import type { Surroundings } from './surroundings.ts';

export interface PlannedStack {
  stack: Stack;
  plan: Preview;
  goals: ReadonlyMap<string, Goal>;
  /** Some values are unknown only because they could not be read. */
  blind: boolean;
  findings: Finding[];
}

const NO_POLICIES: PolicyCheck = {
  checkPlan: async () => ({ violations: [], undecided: [] }),
  checkStep: async () => [],
};

async function policiesFor(surroundings: Surroundings, stack: Stack, notes: Set<string>): Promise<PolicyCheck> {
  const { namespace } = nameOf(stack);
  const { objects, partial } = await surroundings.policies();
  if (partial && surroundings.client) notes.add("the cluster's Policies cannot be read, so they are not checked");
  const check = await bindPolicies(objects, stack, async () => {
    const labels = await surroundings.namespaceLabels(namespace);
    if (!labels) notes.add(`the labels of the namespace ${namespace} are unknown, so Policies select it by name alone`);
    return { ...labels, 'kubernetes.io/metadata.name': namespace };
  });
  return check ?? NO_POLICIES;
}

function findingsOf(given: Given, { stack, plan, goals }: Omit<PlannedStack, 'findings'>): Finding[] {
  const at = (origin: Pick<Problem, 'at' | 'component'> | undefined): Partial<Finding> | undefined => {
    const inComponent = origin?.component && given.find('Component', origin.component);
    const own = origin && !origin.component ? ['spec', ...origin.at] : [];
    return given.locate(inComponent, ['spec', ...(origin?.at ?? [])]) ?? given.locate(stack, own);
  };
  const fromProblem = (severity: Finding['severity'], problem: Problem): Finding => ({
    severity,
    ...at(problem),
    message: formatProblem(problem),
  });
  // A type that is not checked may well be a Component, whose version is not passed over.
  const isComponentRange = ({ at, path = '' }: Problem): boolean =>
    at.at(-1) === 'version' && !isBuiltInType(goals.get(path)?.type ?? 'pulumi');
  const errors = [...plan.failures.map(({ path, message }) => `${path}: ${message}`), ...plan.breaches];
  return [
    ...plan.problems.map((problem) => fromProblem('error', problem)),
    ...plan.warnings.filter((problem) => !isComponentRange(problem)).map((problem) => fromProblem('warning', problem)),
    ...errors.map((message): Finding => ({ severity: 'error', ...at(undefined), message })),
    // Rules that see half a plan would complain of what is only missing from it.
    ...plan.violations
      .filter(({ path }) => path !== undefined || plan.problems.length === 0)
      .map((violation): Finding => ({
        severity: violation.enforcement === 'Mandatory' ? 'error' : 'warning',
        ...at(goals.get(violation.path ?? '')?.origin),
        message: describeViolation(violation),
      })),
  ];
}

function uncertainties({ undecided, lookupsNotRun }: Preview, spots: BlindSpots, online: boolean): string[] {
  const list = (names: string[]): string => names.toSorted().join(', ');
  return [
    spots.secrets.length > 0 &&
      `secrets cannot be compared without the key, so the plan takes these to be unchanged: ${list(spots.secrets)}`,
    spots.unread.length > 0 &&
      `these come from what cannot be read, so the plan takes them to be unchanged: ${list(spots.unread)}`,
    lookupsNotRun.length > 0 &&
      `these lookups will run at the apply; their results are ${online ? 'taken from state where it has them' : 'unknown'}: ${list(lookupsNotRun)}`,
    ...undecided.map(
      ({ policy, rule, path }) =>
        `${path ?? 'the Stack'}: rule ${rule} of Policy ${policy} needs a value that is not known yet, and is checked during the apply`,
    ),
  ].filter((note) => note !== false);
}

/** Plans a Stack against the state of the live one, or from nothing. Changes nothing, and reaches no cloud. */
export async function planStack(surroundings: Surroundings, stack: Stack, live?: Stack): Promise<PlannedStack> {
  const { client, home, given } = surroundings;
  const name = nameOf(stack);
  const notes = new Set<string>();
  const [state, components, policy] = await Promise.all([
    client && live ? readLiveState({ client, stack: live, key: keyOf(name) }, home) : new State(),
    surroundings.components(name.namespace),
    policiesFor(surroundings, stack, notes),
  ]);
  const inputs = new PreviewEnvironment(surroundings, { stack, live, state, components }, notes);
  const providers = new PreviewProviders(surroundings, stack, state, notes);
  const never = new AbortController().signal;
  const environment: Environment = {
    stack: settingsOf(stack, ''),
    providers,
    policy,
    control: { stop: never, abort: never, beforeWrite: () => undefined },
    clock: { now: Date.now, sleep: async () => undefined },
    keyedHash: digest,
    onStep: () => undefined,
  };
  const spots = new BlindSpots(state, providers, inputs);
  const program = spots.around(compileProgram({ ...name, spec: stack.spec }, inputs));
  const planned = { stack, plan: await preview(environment, state, program), goals: spots.goals, blind: inputs.blind };
  if (stack.spec.suspend) notes.add('the Stack is suspended, so nothing is applied until it is resumed');
  if (live?.metadata.deletionTimestamp) notes.add('the live Stack is being deleted, so this plan will not be applied');
  const noted = [...[...notes].sort(), ...uncertainties(planned.plan, spots, live !== undefined)];
  const findings = [...findingsOf(given, planned), ...noted.map((message): Finding => ({ severity: 'note', message }))];
  return { ...planned, findings: arranged(findings) };
}

import type { Environment } from '../../engine/environment.ts';
import type { Goal, Program } from '../../engine/goal.ts';
import { ownerOf } from '../../engine/ownership.ts';
import type { PolicyCheck, Violation } from '../../engine/policy-check.ts';
import { reconcile, type Result } from '../../engine/reconcile.ts';
import { State } from '../../engine/state/state.ts';
import { compilePolicies, selectsNamespace } from '../../policy/index.ts';
import { compileProgram } from '../../program/compile.ts';
import type { ProgramEnvironment } from '../../program/environment.ts';
import { shortToken } from '../../providers/tokens.ts';
import { digest } from '../../values/canonical.ts';
import { formatProblem, InputError } from '../../values/problem.ts';
import { hasSecret, isMap, mapValues, own, redact, reveal, Secret, type ValueMap } from '../../values/value.ts';
import { ofKind, type LoadedObject } from './load.ts';
import { mockProviders } from './mock-providers.ts';
import type { RunResult, StackRunOptions, TestedResource } from './types.ts';

function given<T>(all: Record<string, T> | undefined, name: string, option: string): T {
  const found = own(all, name);
  if (found === undefined) throw new InputError(`the option ${option} lacks ${JSON.stringify(name)}`);
  return found;
}

function programEnvironment(objects: LoadedObject[], namespace: string, options: StackRunOptions): ProgramEnvironment {
  const components = ofKind(objects, 'Component').map(({ name, spec }) => ({ namespace, name, spec }));
  return {
    secretValue: async (name, key) =>
      new Secret(given(given(options.secrets, name, 'secrets'), key, `secrets.${name}`)),
    configMap: async (name) => mapValues(given(options.configMaps, name, 'configMaps'), (text) => Buffer.from(text)),
    components: async (type) => components.filter(({ spec }) => spec.type === type),
    componentTypes: () => components.flatMap(({ spec }) => (typeof spec.type === 'string' ? spec.type : [])),
    lowestVersion: () => undefined,
    stackOutputs: async (space, name) => given(options.stacks, `${space}/${name}`, 'stacks') as ValueMap,
  };
}

/** Notes violations, and lets every step pass. */
function observing(policy: PolicyCheck, found: Map<string, Violation>): PolicyCheck {
  const note = (violations: Violation[]): [] => {
    for (const each of violations) found.set(JSON.stringify([each.path, each.policy, each.rule]), each);
    return [];
  };
  return {
    checkPlan: async (subjects) => ({ violations: note((await policy.checkPlan(subjects)).violations), undecided: [] }),
    checkStep: async (subject, plan) => note(await policy.checkStep(subject, plan)),
  };
}

function secretNames(values: ValueMap): string[] {
  return Object.keys(values).filter((name) => hasSecret(values[name]));
}

function testedResource({ path, type, inputs = {}, options, dependencies }: Goal, outputs: ValueMap): TestedResource {
  return {
    path,
    type: shortToken(type),
    inputs: redact(reveal(inputs)),
    outputs: redact(reveal(outputs)),
    secretInputs: secretNames(inputs),
    options: { ...options },
    dependencies,
  };
}

/** The apply runs last, so what is left in `resources` is as the apply saw it. */
function recording(program: Program, resources: Map<string, TestedResource>, onGoal: (goal: Goal) => void): Program {
  return {
    run: (monitor) =>
      program.run({
        lookup: (lookup) => monitor.lookup(lookup),
        async register(goal) {
          onGoal(goal);
          const offered = await monitor.register(goal);
          resources.set(goal.path, testedResource(goal, offered?.outputs ?? {}));
          return offered;
        },
      }),
  };
}

function explain(result: Result): string {
  if (result.kind === 'invalid') return result.problems.map(formatProblem).join('\n');
  if (result.kind === 'failed') return result.failures.map(({ path, message }) => `${path}: ${message}`).join('\n');
  return `the run ended as ${result.kind}`;
}

function sortedValues<T>(map: ReadonlyMap<string, T>): T[] {
  return [...map].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, value]) => value);
}

/** Plans and applies a Stack from nothing, on the controller's own engine. `outputsUnder` picks a map of outputs. */
export async function simulate(
  stack: LoadedObject,
  objects: LoadedObject[],
  options: StackRunOptions,
  outputsUnder?: string,
): Promise<RunResult> {
  const { name, namespace = 'default', metadata, spec } = stack;
  const labels = { 'kubernetes.io/metadata.name': namespace, ...options.namespaceLabels };
  const policies = ofKind(objects, 'Policy').filter((policy) => selectsNamespace(policy.spec, labels));
  const violations = new Map<string, Violation>();
  const paths = new Map<string, string>();
  const never = new AbortController().signal;
  const environment: Environment = {
    stack: {
      ...{ installation: 'default', namespace, name, uid: name, programHash: '', specHash: '' },
      approval: 'Never',
      drift: 'Report',
    },
    providers: mockProviders(options, ({ path }) => paths.get(path) ?? path),
    policy: observing(compilePolicies(policies, { metadata: { ...metadata, name, namespace }, spec }), violations),
    control: { stop: never, abort: never, beforeWrite: () => undefined },
    clock: { now: Date.now, sleep: async () => undefined },
    keyedHash: digest,
    onStep: () => undefined,
  };
  const resources = new Map<string, TestedResource>();
  const compiled = compileProgram({ namespace, name, spec }, programEnvironment(objects, namespace, options));
  const state = new State();
  const sink = { write: async (): Promise<void> => void state.takeChanges() };
  const { result } = await reconcile(environment, state, sink, {
    program: recording(compiled, resources, ({ path }) =>
      paths.set(ownerOf(environment.stack, { path, instance: '' }).path, path),
    ),
    checkDrift: false,
  });
  if (result.kind !== 'converged') throw new Error(explain(result));
  const all = state.get('outputs', '') ?? {};
  const picked = outputsUnder === undefined ? all : own(all, outputsUnder);
  const outputs = isMap(picked) ? picked : {};
  return {
    resources: sortedValues(resources),
    resource(path) {
      const found = resources.get(path);
      if (!found) throw new Error(`there is no resource ${path}, only ${[...resources.keys()].sort().join(', ')}`);
      return found;
    },
    outputs: redact(reveal(outputs)),
    secretOutputs: secretNames(outputs),
    violations: sortedValues(violations),
  };
}

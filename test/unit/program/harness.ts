import { parse } from 'yaml';
import type { Goal, Lookup, Monitor } from '../../../src/engine/goal.ts';
import { compileProgram } from '../../../src/program/compile.ts';
import type { ComponentSource, ProgramEnvironment } from '../../../src/program/environment.ts';
import { formatProblem, InputError } from '../../../src/values/problem.ts';
import { own, Secret, UNKNOWN, type JsonMap, type ValueMap } from '../../../src/values/value.ts';

export interface World {
  /** Makes ids and ARNs unknown, as they are in a first plan. */
  planning?: boolean;
  /** Holds a goal's step, which fails if this gives `false`. */
  step?: (goal: Goal) => boolean | Promise<boolean>;
  components?: (string | ComponentSource)[];
  secrets?: Record<string, Record<string, string>>;
  configMaps?: Record<string, Record<string, string | Uint8Array>>;
  stacks?: Record<string, ValueMap>;
  environment?: Partial<ProgramEnvironment>;
}

export function specOf(spec: string | object): JsonMap {
  return (typeof spec === 'string' ? parse(spec) : spec) as JsonMap;
}

export function component(yaml: string | object, namespace = 'team'): ComponentSource {
  const spec: JsonMap = { version: '1.0.0', ...specOf(yaml) };
  const name = `${(spec.type as string).split(':').at(-1)}-${spec.version as string}`.toLowerCase();
  return { namespace, name, spec };
}

function existing<T>(objects: Record<string, T> | undefined, kind: string, name: string): T {
  const found = own(objects, name);
  if (found === undefined) throw new InputError(`${kind} ${name} does not exist`, { waiting: true });
  return found;
}

export function environmentOf(world: World): ProgramEnvironment {
  const components = (world.components ?? []).map((each) => (typeof each === 'string' ? component(each) : each));
  const answer = <T>(task: () => T) => Promise.resolve().then(task);
  return {
    secretValue: (name, key) => answer(() => new Secret(existing(existing(world.secrets, 'Secret', name), 'key', key))),
    configMap: (name) =>
      answer(() => {
        const entries = Object.entries(existing(world.configMaps, 'ConfigMap', name));
        return Object.fromEntries(entries.map(([key, content]) => [key, Buffer.from(content)]));
      }),
    components: (type) => answer(() => components.filter(({ spec }) => spec.type === type)),
    componentTypes: () => components.map(({ spec }) => spec.type as string),
    lowestVersion: () => undefined,
    stackOutputs: (namespace, name) => answer(() => existing(world.stacks, 'Stack', `${namespace}/${name}`)),
    ...world.environment,
  };
}

/** Offers each goal's inputs back as outputs, with an id, an ARN and a secret password. */
export function recordingMonitor(world: World = {}) {
  const goals = new Map<string, Goal>();
  const lookups: Lookup[] = [];
  const settled = new Set<string>();
  const monitor: Monitor = {
    async register(goal) {
      if (goals.has(goal.path)) throw new Error(`${goal.path} was registered twice`);
      const early = goal.dependencies.find((path) => !settled.has(path));
      if (early !== undefined) throw new Error(`${goal.path} was registered before ${early} had settled`);
      goals.set(goal.path, goal);
      if (world.step && !(await world.step(goal))) return undefined;
      settled.add(goal.path);
      const computed = (kind: string) => (world.planning ? UNKNOWN : `${kind}-${goal.path}`);
      const outputs = { id: computed('id'), arn: computed('arn'), password: new Secret(computed('pw')), unset: null };
      return { outputs: { ...goal.inputs, ...outputs } };
    },
    lookup(lookup) {
      lookups.push(lookup);
      return Promise.resolve({ outputs: { id: 'ami-1', names: ['a', 'b'] } });
    },
  };
  return { monitor, goals, lookups };
}

export function compile(spec: string | object, world: World = {}) {
  return compileProgram({ namespace: 'team', name: 'demo', spec: specOf(spec) }, environmentOf(world));
}

export async function run(spec: string | object, world: World = {}) {
  const { monitor, goals, lookups } = recordingMonitor(world);
  const result = await compile(spec, world).run(monitor);
  const goal = (path: string): Goal => {
    const found = goals.get(path);
    if (!found) throw new Error(`no goal ${path} among ${[...goals.keys()].join(', ')}: ${errors.join('\n')}`);
    return found;
  };
  const errors = result.problems.map(formatProblem);
  return { ...result, errors, goal, paths: [...goals.keys()].sort(), lookups };
}

/** Evaluates one value beside the config entry `pw`, which is secret, and the resource `vpc`. */
export async function attempt(value: unknown, world: World & { variables?: object; files?: object } = {}) {
  const { outputs, errors } = await run(
    {
      config: { pw: { value: 'hunter2', secret: true } },
      variables: world.variables ?? {},
      resources: { vpc: { type: 'aws:ec2:Vpc' } },
      files: world.files ?? [],
      outputs: { value },
    },
    world,
  );
  return { value: outputs.value, errors };
}

export async function valueOf(...given: Parameters<typeof attempt>) {
  const { value, errors } = await attempt(...given);
  if (errors.length > 0) throw new Error(errors.join('\n'));
  return value;
}

export async function errorOf(...given: Parameters<typeof attempt>) {
  const { errors } = await attempt(...given);
  if (errors.length !== 1) throw new Error(`expected one problem, found ${JSON.stringify(errors)}`);
  return errors[0];
}

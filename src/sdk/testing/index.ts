import { isMap, mapValues, own, type Json, type JsonMap } from '../../values/value.ts';
import { loadObjects, ofKind, type LoadedObject } from './load.ts';
import { simulate } from './simulate.ts';
import type { ComponentRunOptions, RunResult, StackRunOptions } from './types.ts';

export type {
  ComponentRunOptions,
  MockedResource,
  Mocks,
  PolicyViolation,
  RunOptions,
  RunResult,
  StackRunOptions,
  TestedResource,
} from './types.ts';

function only(found: LoadedObject[], file: string | URL, what: string, option: string): LoadedObject {
  const [first] = found;
  if (!first) throw new Error(`${String(file)} has no such ${what}`);
  if (found.length > 1) throw new Error(`${String(file)} has more than one ${what}; choose with the option ${option}`);
  return first;
}

function asJson(values: object = {}): JsonMap {
  return JSON.parse(JSON.stringify(values)) as JsonMap;
}

async function loadFurther(files: (string | URL)[] = []): Promise<LoadedObject[]> {
  return (await Promise.all(files.map((file) => loadObjects(file)))).flat();
}

function withValue(entry: Json | undefined, value: Json): JsonMap {
  const { valueFrom, ...declared } = isMap(entry) ? entry : {};
  const fromSecret = isMap(valueFrom) && valueFrom.secretKeyRef !== undefined;
  return { ...declared, ...(fromSecret && { secret: true }), value };
}

/** Applies the Stack in a YAML file against mocks. Rejects, with every problem, if the controller would refuse it. */
export async function runStack(file: string | URL, options: StackRunOptions = {}): Promise<RunResult> {
  const objects = await loadObjects(file);
  const named = ofKind(objects, 'Stack').filter(({ name }) => (options.name ?? name) === name);
  const stack = only(named, file, 'Stack', 'name');
  const declared = isMap(stack.spec.config) ? stack.spec.config : {};
  const overrides = mapValues(asJson(options.config), (value, key) => {
    if (!Object.hasOwn(declared, key)) throw new Error(`the Stack has no config entry ${JSON.stringify(key)}`);
    return withValue(own(declared, key), value);
  });
  const spec = { ...stack.spec, config: { ...declared, ...overrides } };
  return simulate({ ...stack, spec }, [...objects, ...(await loadFurther(options.files))], options);
}

/** Applies one instance of the Component in a TypeScript or YAML file against mocks. Rejects as `runStack` does. */
export async function runComponent(file: string | URL, options: ComponentRunOptions = {}): Promise<RunResult> {
  const objects = await loadObjects(file, options.export);
  const typed = ofKind(objects, 'Component').filter(({ spec }) => (options.type ?? spec.type) === spec.type);
  const { type = null, version = null } = only(typed, file, 'Component', 'type').spec;
  const { name = 'test' } = options;
  // As config the inputs stay data, whatever `${}` or `fn::` they hold.
  const spec = {
    config: { 'test-inputs': { type: 'object', value: asJson(options.inputs) } },
    resources: { [name]: { type, properties: '${test-inputs}', options: { version } } },
    outputs: { instance: `\${${name}}` },
  };
  const stack = { kind: 'Stack', name: 'test', metadata: {}, spec };
  return simulate(stack, [...objects, ...(await loadFurther(options.files))], options, 'instance');
}

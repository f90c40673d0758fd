import { encode, meanings } from './encode.ts';
import type { ComponentResourceOptions, CustomResourceOptions, InvokeOptions } from './options.ts';
import { outputOf, type Input, type Output } from './output.ts';
import { place, places, rootPlace } from './placement.ts';
import { record, recorder, UsageError } from './recorder.ts';

/** What each component gave to `registerOutputs`. */
export const registeredOutputs: WeakMap<object, object> = new WeakMap();

/** The `args` that `get` passes through a constructor. */
const reads = new WeakSet<object>();

function checkNames(type: unknown, name: unknown): void {
  if (typeof type === 'string' && typeof name === 'string') return;
  throw new UsageError('the name and the type of a resource must be plain text; an Output is known too late for that');
}

export abstract class Resource {
  /** Keeps other objects from passing for a resource. */
  declare private readonly isResource: true;
}

/** A group of resources with inputs and outputs of its own. `plumb component build` makes a Component of one. */
export class ComponentResource extends Resource {
  /** `type` is a token such as `acme:web:StaticPage`. `_args` is there for those used to passing it. */
  constructor(type: string, name: string, _args?: object, opts?: ComponentResourceOptions) {
    super();
    if (new.target === recorder.rootClass) {
      recorder.rootClass = undefined;
      if (Object.values(opts ?? {}).some((option) => option !== undefined)) {
        throw new UsageError("the Stack sets the options of a Component's instance; set these on its resources");
      }
      places.set(this, { ...rootPlace(), isComponent: true });
      return;
    }
    checkNames(type, name);
    const { scope, path, options } = place(opts);
    const node = record({ kind: 'component', scope, name, type, options });
    places.set(this, { scope: node, path: `${path}/${name}`, isComponent: true });
    meanings.set(this, { node, keys: [] });
  }

  /** Names what a Stack can read from the instance. Without it, that is each field that holds an Output. */
  protected registerOutputs(outputs?: Record<string, unknown>): void {
    if (outputs) registeredOutputs.set(this, outputs);
  }
}

/** A resource of any type, by its token: a Kubernetes object, say, or one of an `http` provider. */
export class CustomResource extends Resource {
  declare readonly id: Output<string>;

  constructor(type: string, name: string, args: object = {}, opts?: CustomResourceOptions) {
    super();
    checkNames(type, name);
    const { scope, path, options } = place(opts);
    const properties = encode(args);
    const node = record({ kind: 'resource', scope, name, type, options, properties, get: reads.has(args) });
    // Any name that is no member is an output. So a generated class adds only types, and a bundle stays small.
    const resource = new Proxy(this, {
      get: (target, key, receiver): unknown =>
        typeof key === 'symbol' || key in target || key === 'then' || key === 'toJSON'
          ? Reflect.get(target, key, receiver)
          : outputOf({ node, keys: [key] }),
    });
    places.set(resource, { scope, path, isComponent: false });
    meanings.set(resource, { node, keys: [] });
    return resource;
  }

  /** Reads an existing resource, which is never changed or deleted. */
  static get<T extends CustomResource>(
    this: new (name: string, args: never, opts?: CustomResourceOptions) => T,
    name: string,
    id: Input<string>,
    state?: object,
    opts?: InvokeOptions,
  ): T {
    const args = { id, state };
    reads.add(args);
    return new this(name, args as never, opts);
  }

  /** An output by its name. */
  getOutput<T = unknown>(name: string): Output<T> {
    return select(this, [name]);
  }
}

function select<T>(resource: Resource, keys: string[]): Output<T> {
  return outputOf({ ...encode(resource), keys });
}

/** An instance of another Component, in YAML or TypeScript, by its type. `opts.version` takes a semver range. */
export class ComponentInstance extends CustomResource {
  /** An instance has only the outputs that its Component names. */
  declare readonly id: never;
}

/** Settings, such as a region, laid over those of the Stack's Provider. */
export class ProviderResource extends CustomResource {
  declare readonly id: never;

  constructor(pkg: string, name: string, args?: object, opts?: InvokeOptions) {
    super(`pulumi:providers:${pkg}`, name, args, opts);
  }
}

/** The outputs of the Stack `name` or `namespace/name`. */
export class StackReference extends CustomResource {
  declare readonly id: never;
  declare readonly outputs: Output<Record<string, unknown>>;

  constructor(name: string, args: { name?: Input<string> } = {}, opts?: Omit<InvokeOptions, 'provider'>) {
    super('plumbline:StackReference', String(name).replaceAll('/', '-'), { name: args.name ?? name }, opts);
  }

  /** The Stack waits until the other one has this output. */
  override getOutput<T = unknown>(name: string): Output<T> {
    return select(this, ['outputs', name]);
  }
}

/** A lookup by its token, as `fn::invoke`. */
export function invoke<T = Record<string, unknown>>(token: string, args: object = {}, opts?: InvokeOptions): Output<T> {
  const { scope, options } = place(opts);
  const node = record({ kind: 'lookup', scope, token, options, arguments: encode(args) });
  return outputOf({ node, keys: [] }, (key) => ({ node, keys: [key] }));
}
